"""`python -m zonemodel` is the same as `zonemodel`."""

from zonemodel.cli import main

if __name__ == "__main__":
    main()
