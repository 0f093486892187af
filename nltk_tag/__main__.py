from nltk_tag.cli import main

main()
