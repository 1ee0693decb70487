from tests.simulation.batches import main

if __name__ == "__main__":
    main()
