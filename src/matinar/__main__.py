"""`python -m matinar` is the `matinar` command."""

from matinar.cli.main import main

raise SystemExit(main())
