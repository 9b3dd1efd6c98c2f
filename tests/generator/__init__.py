"""Makes random PL/I programs, works out what they print, and compares the compiler with that.

Each piece of a program is made as a pair: its text, and a function that does what the language
says the text does. Nothing here is shared with the compiler.

There are two families of programs: `control` makes the mixed one, and `loops` the other.
"""
