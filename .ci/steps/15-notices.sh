# That NOTICES.txt, which the program embeds, covers today's Cargo.lock. It compiles nothing.
python3 .ci/notices.py | diff -q - NOTICES.txt ||
  { echo "NOTICES.txt is stale: run 'python3 .ci/notices.py >NOTICES.txt', and commit it"; exit 1; }
