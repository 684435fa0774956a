#!/usr/bin/env python
from compliance.runtime.cli import main

if __name__ == "__main__":
    main()
