package org.wonham.io.internal.format;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.wonham.io.internal.table.Bundle;
import org.wonham.io.internal.table.Contents;
import org.wonham.io.internal.table.Input;
import org.wonham.io.internal.table.Settings;

/** A file or a folder by its name, or standard input. */
record NamedFile(String name, String label) implements Bundle.Member {
  /** The files that were asked for. One that comes twice is two recordings. */
  static Bundle all(List<String> names) {
    Map<String, Integer> uses = new HashMap<>();
    List<NamedFile> files = new ArrayList<>();
    for (String name : names) {
      int use = uses.getOrDefault(name, 0) + 1;
      uses.put(name, use);
      files.add(new NamedFile(name, use == 1 ? name : name + " (" + use + ")"));
    }
    return new Bundle("file", files, null);
  }

  @Override
  public Contents open(Settings settings) throws IOException {
    return !name.equals("-") && !settings.lent.containsKey(name) && new File(name).isDirectory()
        ? Folders.onDisk(name, settings)
        : Formats.open(Input.open(name, settings), settings, 0);
  }

  @Override
  public boolean isLive() {
    File file = new File(name);
    return name.equals("-") || (file.exists() && !file.isFile() && !file.isDirectory());
  }
}
