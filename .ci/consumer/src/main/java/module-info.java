module example {
  requires io.faltung;
}
