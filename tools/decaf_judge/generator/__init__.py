"""Two generators of random programs, which both write through printer.py.

program.py writes large programs with many loops, to test our own optimizer. They rely on our
rulings, such as that an overflow wraps. portable/ writes small programs that do only what a
handout specifies, to test anyone's compiler.

A seed must keep giving the same program, so that a failure can be reproduced from its number.
That depends on the order of the random draws, and so some draws are made even where their result
goes unused.
"""
