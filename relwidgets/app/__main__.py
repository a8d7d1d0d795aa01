import sys

from relwidgets.app.cli import main

sys.exit(main())
