package org.wonham.formats.internal.hdf5;

import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.object.datatype.Reference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.wonham.formats.internal.matlab.MatlabFile;
import org.wonham.io.internal.array.StoredArray;

/**
 * The variables of a MATLAB file of version 7.3. It stores a matrix with its axes reversed, and the
 * items of a cell array or an array of structures as references.
 */
final class Matlab73 {
  private static final Pattern NUMERIC = Pattern.compile("double|single|logical|u?int\\d+");

  private final Hdf5File file;
  private final List<StoredArray> arrays = new ArrayList<>();

  private Matlab73(Hdf5File file) {
    this.file = file;
  }

  static List<StoredArray> arrays(Hdf5File file) {
    Matlab73 variables = new Matlab73(file);
    for (Node node : file.children(file.root, 0)) {
      if (!node.getName().startsWith("#")) {
        variables.add(node, "", node.getName(), 0);
      }
    }
    return variables.arrays;
  }

  private void add(Node node, String group, String name, int depth) {
    if (node.isLink() || node.getAttribute("MATLAB_empty") != null) {
      return;
    }
    String path = StoredArray.join(group, name);
    String type = Hdf5File.text(node, "MATLAB_class");
    if (node instanceof Group structure && type.equals("struct")) {
      for (Node field : file.children(structure, depth)) {
        if (!field.isLink()
            && holdsReferences(field)
            && Hdf5File.text(field, "MATLAB_class").isEmpty()) {
          List<Node> items = items((Dataset) field, depth);
          for (int k = 0; k < items.size(); k++) {
            add(items.get(k), path + "/" + (k + 1), field.getName(), depth + 1);
          }
        } else {
          add(field, path, field.getName(), depth + 1);
        }
      }
    } else if (holdsReferences(node)) {
      addCells(items((Dataset) node, depth), group, name, depth);
    } else if (node instanceof Dataset numbers
        && NUMERIC.matcher(type).matches()
        && !numbers.isCompound()) {
      arrays.add(Hdf5Array.of(file, numbers, group, name).transposed());
    } else if (!type.equals("char")) {
      arrays.add(MatlabFile.unreadable(group, name, type, file.guard.source()));
    }
  }

  private void addCells(List<Node> items, String group, String name, int depth) {
    if (items.stream().allMatch(item -> Hdf5File.text(item, "MATLAB_class").equals("char"))) {
      List<String> texts = items.stream().map(Matlab73::text).toList();
      arrays.add(MatlabFile.texts(group, name, texts, file.guard.source()));
      return;
    }
    for (int k = 0; k < items.size(); k++) {
      add(items.get(k), StoredArray.join(group, name) + "/" + (k + 1), "", depth + 1);
    }
  }

  private static String text(Node item) {
    return item.getAttribute("MATLAB_empty") == null
            && ((Dataset) item).getDataFlat() instanceof int[] units
        ? new String(units, 0, units.length)
        : "";
  }

  private static boolean holdsReferences(Node node) {
    return node instanceof Dataset dataset && dataset.getDataType() instanceof Reference;
  }

  private List<Node> items(Dataset references, int depth) {
    file.count(references.getSize(), depth);
    return Arrays.stream((long[]) references.getDataFlat())
        .mapToObj(file.root::getNodeByAddress)
        .toList();
  }
}
