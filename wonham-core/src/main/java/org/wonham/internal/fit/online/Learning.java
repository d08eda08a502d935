package org.wonham.internal.fit.online;

import java.util.List;
import org.wonham.Model;

/** A learner's whole state at one moment. Immutable. */
public final class Learning {
  /** "WNHL", and the format. */
  private static final long MARK = 0x574e484cL << 32 | 1;

  final Syllabus syllabus;
  final RecursiveFit fit;
  private final Backlog backlog;

  public Learning(Syllabus syllabus) {
    this(syllabus, RecursiveFit.from(syllabus.start), Backlog.EMPTY);
  }

  private Learning(Syllabus syllabus, RecursiveFit fit, Backlog backlog) {
    this.syllabus = syllabus;
    this.fit = fit;
    this.backlog = backlog;
  }

  /** The rows that may yet come before the model must change. */
  int room() {
    return fit.blockLength(syllabus) - backlog.rows;
  }

  Learning plus(Piece piece) {
    return new Learning(syllabus, fit, backlog.plus(piece));
  }

  /** Learns from the rows that wait. */
  Learning caughtUp() {
    List<Piece> bare = backlog.waiting();
    List<Piece> led = backlog.led(bare);
    return new Learning(
        syllabus, fit.after(syllabus, bare, led), backlog.cleared(led, syllabus.lead));
  }

  /** The model in force, with its effects measured from where the start's are. */
  public Model model() {
    return fit.current().published(syllabus.start);
  }

  public long rows() {
    return fit.rows() - fit.lost();
  }

  public byte[] toBytes() {
    StateWriter out = new StateWriter().integer(MARK);
    syllabus.write(out);
    fit.write(out);
    backlog.write(out);
    return out.finish();
  }

  /** Returns the state in some bytes, which must be of the same syllabus. */
  public Learning read(byte[] bytes) {
    StateReader in = new StateReader(bytes);
    if (in.integer() != MARK) {
      throw new IllegalArgumentException(
          "the learner's state is in a later format; open it with a later release of Wonham");
    }
    syllabus.require(in);
    return new Learning(syllabus, RecursiveFit.read(in, syllabus.start), Backlog.read(in));
  }
}
