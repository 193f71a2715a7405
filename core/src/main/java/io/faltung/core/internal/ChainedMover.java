package io.faltung.core.internal;

/** Two movers in turn, with a short array between them. */
record ChainedMover<A, M, B>(Mover<A, M> first, Storage<M> between, Mover<M, B> second)
    implements Mover<A, B> {
  private static final int PIECE = 2048;

  @Override
  public void move(A source, int from, int step, B target, int to, int count) {
    moveRows(source, from, 0, step, target, to, 0, 1, count);
  }

  @Override
  public void moveRows(
      A source,
      int from,
      int sourceStride,
      int step,
      B target,
      int to,
      int targetStride,
      int rows,
      int count) {
    try (Scratch scratch = Scratch.take()) {
      M piece = scratch.get(Scratch.Slot.LEAF, between, Math.min(PIECE, count));
      for (int row = 0; row < rows; row++) {
        for (int done = 0; done < count; done += PIECE) {
          int run = Math.min(PIECE, count - done);
          first.move(source, from + row * sourceStride + done * step, step, piece, 0, run);
          second.move(piece, 0, 1, target, to + row * targetStride + done, run);
        }
      }
    }
  }
}
