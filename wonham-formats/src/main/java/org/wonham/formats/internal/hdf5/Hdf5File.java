package org.wonham.formats.internal.hdf5;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.exceptions.UnsupportedHdfException;
import io.jhdf.filter.FilterManager;
import io.jhdf.links.SoftLink;
import java.io.Closeable;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wonham.io.internal.array.ArrayChoice;
import org.wonham.io.internal.array.StoredArray;
import org.wonham.io.internal.table.Contents;
import org.wonham.io.internal.table.Guard;
import org.wonham.io.internal.table.Input;
import org.wonham.io.internal.table.Limits;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.text.Text;

/** The data sets of an HDF5 file. Links to other files are not followed. */
public final class Hdf5File implements Closeable {
  static final int MOST_NODES = 1_000_000;

  static {
    FilterManager.addFilter(new Fletcher32());
  }

  final HdfFile root;
  final Path path;
  final Guard guard;

  private final Input input;
  private int nodes;

  private Hdf5File(Input input, Path path, Layout5Channel channel, Guard guard) {
    this.input = input;
    this.path = path;
    this.guard = guard;
    root = new HdfFile(channel);
    Guard.require(
        root.getHdfBackingStorage().getSuperblock().getEndOfFileAddress() <= root.size(),
        "a whole file");
    channel.base = root.getUserBlockSize();
  }

  /** The recordings, by the conventions of MATLAB, NWB or Photon-HDF5 if the file follows one. */
  public static Contents open(Input input, Settings settings) throws IOException {
    boolean matlab = input.startsWith("MATLAB");
    Guard guard = new Guard(input.source(), matlab ? "MATLAB" : "HDF5");
    Path path = input.asFile();
    Layout5Channel channel = new Layout5Channel(path);
    try {
      Hdf5File file = guard.run(() -> new Hdf5File(input, path, channel, guard));
      List<StoredArray> arrays = guard.run(() -> matlab ? Matlab73.arrays(file) : file.arrays());
      return ArrayChoice.of(arrays, input.source(), settings, file);
    } catch (RuntimeException e) {
      channel.close();
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof UnsupportedHdfException unsupported) {
          throw input
              .source()
              .error(
                  "is damaged, or uses a part of HDF5 that is not read ("
                      + Text.quote(String.valueOf(unsupported.getMessage()))
                      + "); copy the recording to a new file",
                  e);
        }
      }
      throw e;
    }
  }

  private List<StoredArray> arrays() {
    Map<String, Dataset> all = new LinkedHashMap<>();
    collect(root, "", new ArrayDeque<>(), all);
    if (root.getAttribute("nwb_version") != null || all.containsKey("nwb_version")) {
      return Nwb.arrays(this, all);
    }
    return PhotonHdf5.isOne(all)
        ? PhotonHdf5.arrays(this, all)
        : all.entrySet().stream().map(one -> unpacked(one.getKey(), one.getValue())).toList();
  }

  private void collect(Group group, String at, Deque<Long> above, Map<String, Dataset> into) {
    above.push(group.getAddress());
    for (Node child : children(group, above.size())) {
      String childPath = StoredArray.join(at, Text.tidy(child.getName()));
      if (child instanceof SoftLink link) {
        if (target(link) instanceof Dataset dataset) {
          into.put(childPath, dataset);
        }
      } else if (child instanceof Dataset dataset) {
        into.put(childPath, dataset);
      } else if (child instanceof Group inner && !above.contains(inner.getAddress())) {
        collect(inner, childPath, above, into);
      }
    }
    above.pop();
  }

  /** What a link within the file leads to, by hard links alone. */
  private @Nullable Node target(SoftLink link) {
    Node node = link.getTargetPath().startsWith("/") ? root : link.getParent();
    for (String step : link.getTargetPath().split("/", -1)) {
      if (!step.isEmpty()) {
        node = node instanceof Group group ? group.getChildren().get(step) : null;
      }
    }
    return node;
  }

  /** A group's members, in the order of their names. */
  List<Node> children(Group group, int depth) {
    List<Node> children = new ArrayList<>(group.getChildren().values());
    count(children.size(), depth);
    children.sort(Comparator.comparing(Node::getName, Text::compareNaturally));
    return children;
  }

  void count(long more, int depth) {
    nodes += (int) Math.min(more, MOST_NODES);
    if (nodes >= MOST_NODES || depth > Limits.NESTING) {
      throw guard
          .source()
          .error(
              "has over "
                  + MOST_NODES
                  + " objects, or groups nested over "
                  + Limits.NESTING
                  + " deep, which are the limits; save the recordings apart");
    }
    guard.requireRoom(1000.0 * nodes);
  }

  /** A data set under a path. */
  StoredArray array(String at, Dataset dataset) {
    return Hdf5Array.of(this, dataset, StoredArray.groupOf(at), StoredArray.nameOf(at));
  }

  /** A data set with netCDF's scale, offset and marks of a missing number applied. */
  private StoredArray unpacked(String at, Dataset dataset) {
    StoredArray array = array(at, dataset);
    double scale = attribute(dataset, "scale_factor", 1);
    double offset = attribute(dataset, "add_offset", 0);
    double fill = attribute(dataset, "_FillValue", Double.NaN);
    double missing = attribute(dataset, "missing_value", Double.NaN);
    return scale == 1 && offset == 0 && Double.isNaN(fill) && Double.isNaN(missing)
        ? array
        : array.converted(
            (stored, column) ->
                stored == fill || stored == missing ? Double.NaN : stored * scale + offset);
  }

  static double attribute(Node node, String name, double otherwise) {
    Attribute attribute = node.getAttribute(name);
    return attribute == null || attribute.isEmpty()
        ? otherwise
        : number(attribute.getData(), otherwise);
  }

  /** A text attribute; empty if there is none. */
  static String text(Node node, String name) {
    Attribute attribute = node.getAttribute(name);
    return attribute != null && attribute.getData() instanceof String text ? Text.tidy(text) : "";
  }

  /** A number, or the only one in an array. */
  static double number(Object data, double otherwise) {
    if (data.getClass().isArray() && Array.getLength(data) == 1) {
      return number(Array.get(data, 0), otherwise);
    }
    return data instanceof Number number ? number.doubleValue() : otherwise;
  }

  @Override
  public void close() throws IOException {
    root.getHdfBackingStorage().close();
    input.close();
  }
}
