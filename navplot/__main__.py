"""`python -m navplot`."""

from navplot.cli import main

raise SystemExit(main())
