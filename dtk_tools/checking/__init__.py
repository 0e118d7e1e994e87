"""What an answer must pass. Nothing here knows how it was found."""
