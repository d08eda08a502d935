package org.wonham.bounds;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.Recording;
import org.wonham.bounds.internal.filter.ExactRecursion;

/**
 * Watches whether the exact mean is above or below a level, from bounds alone where they can tell.
 * It is mutable, and for one thread.
 *
 * <p>A settling monitor asks the exact filter where they cannot. That filter must then catch up on
 * every row since it last ran, so the monitor keeps those rows: the saving is on the rows after the
 * last undecided one, and in how soon the others are answered.
 */
public final class Monitor {
  /**
   * The answer at one row.
   *
   * @param bounds the bounds; the exact filter's if the row was settled
   * @param verdict undecided after settling only if the mean is within rounding of the level
   * @param settled whether the exact filter was asked
   */
  public record Decision(Bounds bounds, Verdict verdict, boolean settled) {}

  private final BoundedModel model;
  private final BoundedFilter filter;
  private final double level;
  private final boolean settles;
  private final Deque<Recording> unseen = new ArrayDeque<>();
  private @Nullable ExactRecursion exact;
  private long rows;

  private Monitor(BoundedModel model, double level, boolean settles) {
    if (!Double.isFinite(level)) {
      throw new IllegalArgumentException("the level must be a finite number, not " + level);
    }
    this.model = model;
    this.level = level;
    this.settles = settles && model.method() != BoundedModel.Method.EXACT;
    filter = model.filter();
  }

  /**
   * Starts a monitor that never runs the exact filter.
   *
   * @param model the bounds to use
   * @param level a value of the state
   * @return the monitor, before its first row
   */
  public static Monitor of(BoundedModel model, double level) {
    return new Monitor(model, level, false);
  }

  /**
   * Starts a monitor that settles undecided rows with the exact filter.
   *
   * @param model the bounds to use
   * @param level a value of the state
   * @return the monitor, before its first row
   */
  public static Monitor settling(BoundedModel model, double level) {
    return new Monitor(model, level, true);
  }

  /**
   * Takes the next row, as {@link BoundedFilter#observe(double)} does.
   *
   * @param reading the reading
   * @return the decision at this row
   */
  public Decision observe(double reading) {
    return update(filter.row(reading)).get(0);
  }

  /**
   * Takes the next row, as {@link BoundedFilter#observe(double, double...)} does.
   *
   * @param time its time
   * @param reading its reading
   * @return the decision at this row
   */
  public Decision observe(double time, double... reading) {
    return update(filter.row(time, reading)).get(0);
  }

  /**
   * Takes the next rows, as {@link BoundedFilter#update} does.
   *
   * @param next the rows
   * @return the decision at each
   */
  public List<Decision> update(Recording next) {
    if (filter.rows() != rows) {
      throw new IllegalStateException("the monitor's filter was given rows behind its back");
    }
    List<Decision> decisions = new ArrayList<>();
    int needed = 0;
    for (Bounds bounds : bound(next)) {
      Verdict verdict = bounds.against(level);
      decisions.add(new Decision(bounds, verdict, false));
      if (settles && verdict == Verdict.UNDECIDED) {
        needed = decisions.size();
      }
    }
    if (needed > 0) {
      List<Bounds> settled = catchUp(next.slice(0, needed));
      for (int row = 0; row < needed; row++) {
        if (decisions.get(row).verdict() == Verdict.UNDECIDED) {
          decisions.set(row, new Decision(settled.get(row), settled.get(row).against(level), true));
        }
      }
    }
    keep(next, needed, next.rows());
    return decisions;
  }

  /**
   * {@return the filter underneath, for its beliefs and notes; rows go to the monitor, not to it}
   */
  public BoundedFilter filter() {
    return filter;
  }

  private List<Bounds> bound(Recording next) {
    try {
      return filter.update(next);
    } catch (InvalidReadingException refused) {
      keep(next, 0, (int) (filter.rows() - rows));
      throw refused;
    } finally {
      rows = filter.rows();
    }
  }

  private void keep(Recording next, int from, int to) {
    if (settles && from < to) {
      unseen.add(next.slice(from, to));
    }
  }

  private List<Bounds> catchUp(Recording wanted) {
    if (exact == null) {
      exact = new ExactRecursion(model.model());
    }
    while (!unseen.isEmpty()) {
      exact.update(unseen.remove(), passed -> {});
    }
    List<Bounds> bounds = new ArrayList<>();
    exact.update(wanted, bounds::add);
    return bounds;
  }
}
