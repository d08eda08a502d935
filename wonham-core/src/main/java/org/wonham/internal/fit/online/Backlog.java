package org.wonham.internal.fit.online;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The rows that wait to be learned from, and the last few before them in each sequence. Immutable,
 * and made one piece longer in constant time, so that a checkpoint may hold any moment's.
 */
final class Backlog {
  static final Backlog EMPTY = new Backlog(Map.of(), null, null, 0);

  final int rows;
  private final Map<String, Piece> tails;
  private final @Nullable Backlog before;
  private final @Nullable Piece last;

  private Backlog(
      Map<String, Piece> tails, @Nullable Backlog before, @Nullable Piece last, int rows) {
    this.tails = tails;
    this.before = before;
    this.last = last;
    this.rows = rows;
  }

  Backlog plus(Piece piece) {
    return new Backlog(tails, this, piece, rows + piece.fresh());
  }

  /** The waiting rows, in a piece for each sequence. */
  List<Piece> waiting() {
    Deque<Piece> pieces = new ArrayDeque<>();
    for (Backlog link = this; link != null && link.last != null; link = link.before) {
      pieces.addFirst(link.last);
    }
    return Piece.joined(List.copyOf(pieces));
  }

  /** Puts each sequence's tail before its {@link #waiting} rows. */
  List<Piece> led(List<Piece> waiting) {
    List<Piece> pieces = new ArrayList<>();
    for (Piece piece : waiting) {
      if (!piece.opens() && tails.containsKey(piece.name())) {
        pieces.add(tails.get(piece.name()));
      }
      pieces.add(piece);
    }
    return Piece.joined(pieces);
  }

  /**
   * Returns a backlog that has only so many of each sequence's last rows, once some were {@link
   * #led}.
   */
  Backlog cleared(List<Piece> led, int tail) {
    Map<String, Piece> next = new LinkedHashMap<>(tails);
    led.forEach(piece -> next.put(piece.name(), piece.tail(tail)));
    return new Backlog(next, null, null, 0);
  }

  void write(StateWriter out) {
    Piece.write(tails.values(), out);
    Piece.write(waiting(), out);
  }

  static Backlog read(StateReader in) {
    Map<String, Piece> tails = new LinkedHashMap<>();
    Piece.read(in).forEach(piece -> tails.put(piece.name(), piece));
    Backlog backlog = new Backlog(tails, null, null, 0);
    for (Piece piece : Piece.read(in)) {
      backlog = backlog.plus(piece);
    }
    return backlog;
  }
}
