package org.wonham.io.internal.model;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.wonham.chain.Matrix;
import org.wonham.io.internal.MatrixFile;

/** Reads the lists and matrices of a model file, written out or given as paths. */
final class Tables {
  private final Path modelFile;

  Tables(Path modelFile) {
    this.modelFile = modelFile;
  }

  /** A list with a number for each state. */
  double[] list(Node node, int states) {
    double[] list = node.isScalar() && !node.isNumber() ? file(node).toList() : node.numbers();
    if (list.length != states) {
      throw node.error(
          "there are "
              + list.length
              + " numbers for "
              + states
              + " states; give one for each state"
              + (list.length > states && allWhole(list) ? ", with decimal points" : ""));
    }
    return list;
  }

  /** One number for all states, or a list by state. */
  double[] sharedOrList(Node node, int states) {
    return node.isScalar() && !isPath(node) ? new double[] {node.number()} : list(node, states);
  }

  /** Rows of equal length. */
  double[][] rows(Node node) {
    if (node.isScalar() && !node.isNumber()) {
      return file(node).toArray();
    }
    if (node.depth() != 2) {
      throw node.expected("a list of rows, such as [[0.9, 0.1], [0.2, 0.8]], or a path");
    }
    List<Node> items = node.items();
    double[][] rows = new double[items.size()][];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = items.get(i).numbers();
      if (rows[i].length != rows[0].length) {
        throw items
            .get(i)
            .error(
                ("row " + (i + 1) + " has " + rows[i].length + " numbers and row 1 has ")
                    + (rows[0].length + "; give every row the same length, with decimal points"));
      }
    }
    return rows;
  }

  /** One number, a list or rows, as one array. */
  double[] flat(Node node) {
    if (node.isScalar() && !isPath(node)) {
      return new double[] {node.number()};
    }
    if (node.depth() == 3) {
      return node.items().stream().flatMapToDouble(item -> Arrays.stream(flat(item))).toArray();
    }
    return node.depth() == 1
        ? node.numbers()
        : Arrays.stream(rows(node)).flatMapToDouble(Arrays::stream).toArray();
  }

  /** A square matrix in any of its forms: rows, a path, sparse entries or low-rank factors. */
  Matrix square(Node node) {
    if (node.isMap()) {
      return node.get("left") != null || node.get("right") != null ? lowRank(node) : sparse(node);
    }
    if (node.isScalar() && !node.isNumber()) {
      MatrixFile file = file(node);
      requireSquare(node, file.rows(), file.columns(), "");
      return node.making(
          () ->
              file.isSparse()
                  ? Matrix.sparse(
                      file.rows(), file.rowIndices(), file.columnIndices(), file.values())
                  : Matrix.dense(file.toArray()));
    }
    double[][] rows = rows(node);
    boolean commas = rows[0].length > rows.length && allWhole(rows[0]);
    requireSquare(node, rows.length, rows[0].length, commas ? ", with decimal points" : "");
    return node.making(() -> Matrix.dense(rows));
  }

  private static void requireSquare(Node node, int rows, int columns, String advice) {
    if (rows != columns) {
      throw node.error(
          ("the matrix has " + rows + " rows of " + columns + " numbers;")
              + (" give a row and a column for each state" + advice));
    }
  }

  private Matrix lowRank(Node node) {
    node.allowOnly(List.of("left", "right"));
    double[][] left = rows(node.require("left"));
    double[][] right = rows(node.require("right"));
    return node.making(() -> Matrix.lowRank(left, right));
  }

  private static Matrix sparse(Node node) {
    node.allowOnly(List.of("size", "entries", "left", "right"));
    int size = node.require("size").integer();
    List<Node> entries = node.require("entries").items();
    int[] from = new int[entries.size()];
    int[] to = new int[from.length];
    double[] values = new double[from.length];
    for (int k = 0; k < from.length; k++) {
      List<Node> entry = entries.get(k).items();
      if (entry.size() != 3) {
        throw entries.get(k).error("entry " + (k + 1) + " must be [from, to, value]");
      }
      from[k] = index(entry.get(0), size);
      to[k] = index(entry.get(1), size);
      values[k] = entry.get(2).number();
    }
    return node.making(() -> Matrix.sparse(size, from, to, values));
  }

  private static int index(Node node, int size) {
    int state = node.integer();
    if (state < 1 || state > size) {
      throw node.error("there is no state " + state + "; states count from 1 to " + size);
    }
    return state - 1;
  }

  /** Whether a scalar names a file, as opposed to being a number or a mistyped one. */
  boolean isPath(Node node) {
    return node.isScalar()
        && !node.isNumber()
        && (Files.isRegularFile(path(node)) || node.text().matches(".*[^.]\\.[A-Za-z]\\w{1,3}"));
  }

  /** Where a path leads. One written on Windows works elsewhere. */
  Path path(Node node) {
    try {
      Path asTyped = modelFile.resolveSibling(node.text());
      return Files.exists(asTyped)
          ? asTyped
          : modelFile.resolveSibling(node.text().replace('\\', '/'));
    } catch (InvalidPathException e) {
      throw node.error("'" + Scalars.brief(node.text()) + "' is not a valid path");
    }
  }

  private MatrixFile file(Node node) {
    if (!isPath(node)) {
      throw node.expected("numbers in square brackets with commas between them, or a file's path");
    }
    Path path = path(node);
    if (!Files.isRegularFile(path)) {
      throw node.error("there is no file " + path + "; a path is relative to the model file");
    }
    return MatrixFile.read(path);
  }

  private static boolean allWhole(double[] numbers) {
    return Arrays.stream(numbers).allMatch(number -> number == Math.rint(number));
  }
}
