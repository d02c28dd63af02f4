# The result files in other people's readers: VTK's own, meshio, pandas, and resdata and resfo for Eclipse's.
# resdata imports six without requiring it.
"$VENV/bin/pip" install --quiet vtk==9.7.2 meshio==5.3.5 pandas==3.1.2 resdata==6.3.5 six==1.17.0 resfo-utilities==1.1.1
"$VENV/bin/python" -m unittest discover --start-directory tests/files/writing --pattern 'check_*.py'
