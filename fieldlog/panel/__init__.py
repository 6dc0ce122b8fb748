"""What the stored panel logs show: vocabularies, episodes, and how they compare with the logged failures."""
