from tacbook.cli import main

main()
