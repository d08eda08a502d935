package org.wonham.io.internal.format;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wonham.io.internal.table.Bundle;
import org.wonham.io.internal.table.Contents;
import org.wonham.io.internal.table.InputTable;
import org.wonham.io.internal.table.Settings;

/**
 * Opens one table after another: those of the files, and of the folders and archives among them.
 */
public final class TableWalk implements Closeable {
  /** A table, and the way to read it once more; null for a pipe. */
  public record Found(InputTable table, Bundle.@Nullable Member origin) {}

  private final Settings settings;
  private final List<Bundle> bundles = new ArrayList<>();

  /** How many members of each open bundle have been taken. */
  private final List<Integer> taken = new ArrayList<>();

  private final boolean live;

  /** Over files by name; "-" is standard input. */
  public TableWalk(List<String> files, Settings settings) {
    this.settings = settings;
    Bundle all = NamedFile.all(files);
    boolean anyLive = false;
    for (Bundle.Member file : all.members()) {
      anyLive |= file.isLive();
    }
    live = anyLive;
    enter(all);
  }

  /** Whether any input is a pipe, so that the walk cannot be made twice. */
  public boolean isLive() {
    return live;
  }

  private void enter(Bundle bundle) {
    bundles.add(bundle);
    taken.add(0);
  }

  /** The next table, which the caller closes; null after the last. */
  public @Nullable Found next() throws IOException {
    while (!bundles.isEmpty()) {
      int level = bundles.size() - 1;
      List<? extends Bundle.Member> members = bundles.get(level).members();
      if (taken.get(level) == members.size()) {
        leave();
        continue;
      }
      Bundle.Member member = members.get(taken.set(level, taken.get(level) + 1));
      Contents contents = member.open(settings);
      if (contents instanceof InputTable table) {
        return new Found(table, member.isLive() ? null : member);
      }
      enter((Bundle) contents);
    }
    return null;
  }

  /** The first table, which any input has. */
  public Found first() throws IOException {
    return Objects.requireNonNull(next());
  }

  /** What tells the last table from the others; empty if it is the only one. */
  public String label() {
    StringBuilder label = new StringBuilder();
    for (int level = 0; level < bundles.size(); level++) {
      List<? extends Bundle.Member> members = bundles.get(level).members();
      if (members.size() > 1) {
        label.append(label.isEmpty() ? "" : ":").append(members.get(taken.get(level) - 1).label());
      }
    }
    return label.toString();
  }

  /** The name of a column of labels; null if the last table is the only one. */
  public @Nullable String idName() {
    for (Bundle bundle : bundles) {
      if (bundle.members().size() > 1) {
        return bundle.idName();
      }
    }
    return null;
  }

  private void leave() throws IOException {
    taken.remove(taken.size() - 1);
    bundles.remove(bundles.size() - 1).close();
  }

  @Override
  public void close() throws IOException {
    while (!bundles.isEmpty()) {
      leave();
    }
  }
}
