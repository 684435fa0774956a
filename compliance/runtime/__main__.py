from compliance.runtime.cli import main

main()
