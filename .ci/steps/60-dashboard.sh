# The dashboard: its linter, its types, that web/dist is built from today's source, and its tests in Chromium.
missing=()
command -v chromium >/dev/null || missing+=(chromium fonts-dejavu-core)
command -v flow >/dev/null || missing+=(libopm-simulators-bin)
command -v npm >/dev/null || missing+=(nodejs npm)
if [ ${#missing[@]} -gt 0 ]; then
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
fi

cd web
npm ci --ignore-scripts
npm run lint

fresh=$(mktemp -d)
trap 'rm -r "$fresh"' EXIT
node build.js "$fresh"
diff -rq "$fresh" dist || { echo "web/dist is stale: run 'npm run build' in web/, and commit it"; exit 1; }

npm test
npm run test:browser
