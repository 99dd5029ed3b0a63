"""What Reshop is compared with."""
