"""Small programs that use chosen features of a language, and only what its handout specifies."""
