from spacy_irex_ner.cli import main

if __name__ == "__main__":
    main()
