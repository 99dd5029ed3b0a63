"""The population loop and the operators that make the default algorithm strong."""
