"""What is aboard, and what follows from it: floating position, strength, grain and flooding."""
