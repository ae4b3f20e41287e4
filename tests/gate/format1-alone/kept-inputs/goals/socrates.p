include('mortal.ax').
fof(goal, conjecture, mortal(socrates)).
