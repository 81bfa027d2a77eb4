"""Small programs that use chosen traits of a language, and only what its handout defines."""
