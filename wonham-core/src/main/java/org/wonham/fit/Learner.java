package org.wonham.fit;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.wonham.Model;
import org.wonham.inference.Filter;
import org.wonham.inference.Snapshot;
import org.wonham.internal.fit.online.Learning;
import org.wonham.internal.fit.online.LearningFilter;

/**
 * Refits a model as rows arrive, in memory that does not grow with them, by recursive maximum
 * likelihood. The rows come through its filters, and all its sequences share the model. It and its
 * filters belong to one thread at a time.
 *
 * <pre>{@code
 * Learner learner = Fitter.from(start).learner();
 * Filter filter = learner.filter();
 * Belief now = filter.observe(time, reading);
 * Model learned = learner.model();
 * }</pre>
 *
 * <p>The model changes between blocks of rows. Each row is filtered under a model learned from
 * earlier rows alone, so a filter's log-likelihood is that of honest forecasts. Results depend on
 * the order of the rows, but not on how they are divided between calls. Unlike other filters, these
 * allocate as they take rows.
 */
public final class Learner {
  /** The fewest rows that a learner may remember. */
  public static final int LEAST_MEMORY = 10;

  private final AtomicReference<Learning> now;

  /** A learner at one moment, without its filters. It is immutable, and costs nothing to take. */
  public static final class State {
    private final Learning learning;

    private State(Learning learning) {
      this.learning = learning;
    }

    /** {@return the model that was in force} */
    public Model model() {
      return learning.model();
    }

    /** {@return the bytes to store, which carry a format version and a checksum} */
    public byte[] toBytes() {
      return learning.toBytes();
    }
  }

  Learner(Learning learning) {
    now = new AtomicReference<>(learning);
  }

  /** {@return a filter of a lone sequence, which has seen no rows} */
  public Filter filter() {
    return filter("");
  }

  /**
   * {@return a filter of a new sequence}
   *
   * @param sequence a name that no other sequence has while this one goes on
   */
  public Filter filter(String sequence) {
    return new LearningFilter(now, sequence, null);
  }

  /**
   * {@return a filter that carries a sequence on}
   *
   * @param sequence its name, which is empty for a lone one
   * @param snapshot of its filter, or of a plain filter of the start. Both bear the start's
   *     fingerprint
   * @throws IllegalArgumentException if the snapshot is of another start
   */
  public Filter filter(String sequence, Snapshot snapshot) {
    return new LearningFilter(now, sequence, snapshot);
  }

  /** {@return the model in force, which is the same object until it changes} */
  public Model model() {
    return learning().model();
  }

  /** {@return the number of rows that {@link #model} was learned from} */
  public long rows() {
    return learning().rows();
  }

  /** {@return all that {@link #resumed} needs; take the filters' snapshots at the same moment} */
  public State state() {
    return new State(learning());
  }

  /**
   * {@return a new learner that carries on exactly as the one that gave a state would have}
   *
   * @param state from {@link State#toBytes()}
   * @throws IllegalArgumentException if it is damaged, or of another start, memory or constraints
   *     than this learner's
   */
  public Learner resumed(byte[] state) {
    return new Learner(learning().read(state));
  }

  private Learning learning() {
    return Objects.requireNonNull(now.get());
  }
}
