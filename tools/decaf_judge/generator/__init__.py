"""Random programs. program.py writes large ones that lean on our rulings, for our own engines;
portable/ writes small ones that keep to a handout, for anyone's compiler."""
