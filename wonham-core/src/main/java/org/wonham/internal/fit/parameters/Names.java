package org.wonham.internal.fit.parameters;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.wonham.InvalidModelException;
import org.wonham.internal.covariate.Target;

/** The names of a layout's numbers, such as {@code rates.closed.open}: keys, and then states. */
public final class Names {
  private final Layout layout;
  private final Map<String, Target> targets = new HashMap<>();

  public Names(Layout layout) {
    this.layout = layout;
  }

  public Target target(Section section) {
    return targets.computeIfAbsent(section.key(), key -> layout.target(section));
  }

  /**
   * Returns the row of a section's k-th number, or −1 if all states share it; and its entry, or −1
   * for all.
   */
  public int[] position(Section section, int k) {
    if (section.isMatrix()) {
      Sparsity sparsity = layout.sparsities.get(section.factor());
      return new int[] {sparsity.from[k], sparsity.to[k]};
    }
    Target target = target(section);
    int width = target.width();
    if (section.isEffect() && section.length() == 1) {
      return new int[] {-1, -1};
    }
    boolean shared =
        section.isEffect() ? section.length() < target.size() : layout.isShared(section);
    return new int[] {shared ? -1 : k / width, k % width};
  }

  public String of(int place) {
    Section section = layout.sectionAt(place);
    int[] position = position(section, place - section.offset());
    return section.key()
        + (position[1] < 0 ? "" : target(section).suffix(position[0], position[1]));
  }

  /**
   * Returns the numbers at or beneath a path. A rate or probability of zero is none of them.
   *
   * @param owner the key that holds the path, for a message
   */
  public int[] beneath(String owner, String path) {
    IntStream.Builder places = IntStream.builder();
    boolean known = false;
    for (Section section : layout.sections) {
      boolean whole =
          section.isEffect() ? Target.covers(path, section.key()) : target(section).isWithin(path);
      for (int k = 0; k < section.length() && (whole || Target.covers(section.key(), path)); k++) {
        int[] at = position(section, k);
        if (whole
            || (section.isEffect()
                ? Target.covers(path, of(section.offset() + k))
                : target(section).names(path, at[0] < 0 ? k / section.width() : at[0], at[1]))) {
          places.add(section.offset() + k);
          known = true;
        }
      }
      known |= whole;
    }
    if (!known) {
      requireKnown(owner, path);
    }
    return places.build().toArray();
  }

  private void requireKnown(String owner, String path) {
    if (Target.covers("effects", path)) {
      throw new InvalidModelException(
          owner
              + ": '"
              + path
              + "' names no effect; the model has "
              + (layout.model.effects().isEmpty()
                  ? "none"
                  : String.join(
                      ", ", layout.model.effects().stream().map(Layout::keyOf).toList())));
    }
    for (Target target : Target.touched(layout.model.chain(), layout.model.sensor(), owner, path)) {
      boolean named =
          target.isWithin(path)
              || IntStream.range(0, target.rows())
                  .anyMatch(
                      row ->
                          IntStream.range(0, target.width())
                              .anyMatch(
                                  entry ->
                                      !(target.spec().equals(Target.RATES) && row == entry)
                                          && target.names(path, row, entry)));
      if (!named) {
        throw target.unknown(owner, path);
      }
    }
  }
}
