\\ The jobs that PARI does, and their clock. Each returns coefficients, the constant first.
rational(seed) = Polrev(vector(2000, i, ((seed * i * i + 3) % 199 - 99) / ((5 * i * i + seed * i) % 97 + 1)));
a = rational(7);
b = rational(11);
product() = Vecrev(a * b);
bernoulli() = Vec(x / (exp(x + O(x^501)) - 1));

\\ Prints the mean milliseconds of the best of five periods, and then the result, a number a line.
race(job, seconds) = {
  my(least = oo);
  for(period = 1, 5,
    my(start = getwalltime(), calls = 0);
    until(getwalltime() - start >= 200 * seconds, job(); calls++);
    least = min(least, (getwalltime() - start) / calls));
  printf("%.6f\n", least);
  foreach(job(), value, printf("%.17e\n", value));
}
