"""What recipients read and hear, and how a feature's purpose changes that."""
