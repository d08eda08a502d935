package org.wonham.io.internal.array;

import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.table.RowSource;
import org.wonham.io.internal.text.ColumnName;
import org.wonham.io.internal.text.Text;

/**
 * A named array in a file, not yet read.
 *
 * @param group the path of what holds it, with no slash at either end; a list's items are numbered
 * @param name empty for an item of a list
 * @param shape its extents, leaving out those of 1
 * @param fields the columns of an array of records; otherwise none
 */
public record StoredArray(
    String group, String name, List<Long> shape, List<String> fields, Role role, Opener opener) {
  /** What its format says about it. */
  public enum Role {
    PLAIN,
    /** Part of the recording that the file was made for. */
    MAIN,
    /** Read only if it is asked for by name. */
    EXTRA,
    /** Of a kind that is not read. Opening it says why. */
    UNREADABLE
  }

  /** Starts at the first row or, of a {@code transposed} matrix, at the first column. */
  public interface Opener {
    RowSource open(boolean transposed) throws IOException;
  }

  /** The elements of a vector or a matrix that can be had in any order. */
  public interface Elements {
    void add(long row, long column, Row into);
  }

  /** Turns a stored number of some column into a reading. */
  public interface Conversion {
    double apply(double stored, int column);
  }

  public StoredArray {
    shape = squeezed(shape);
  }

  /** Leads to the rows of an array of one or two axes, and refuses one of more. */
  public static StoredArray of(
      String group,
      String name,
      List<Long> shape,
      List<String> fields,
      InputName source,
      Opener opener) {
    StoredArray array = new StoredArray(group, name, shape, fields, Role.PLAIN, opener);
    return array.shape.size() <= (fields.isEmpty() ? 2 : 1)
        ? array
        : array.refused(
            source, "has shape " + shape + "; save a vector, or a matrix with a row a time");
  }

  public static StoredArray of(
      String group, String name, List<Long> shape, InputName source, Elements elements) {
    List<Long> extents = squeezed(shape);
    long rows = extents.isEmpty() ? 1 : extents.get(0);
    long columns = extents.size() < 2 ? 1 : extents.get(1);
    return of(
        group,
        name,
        shape,
        List.of(),
        source,
        transposed ->
            transposed
                ? new ElementRows(columns, rows, (i, j, row) -> elements.add(j, i, row))
                : new ElementRows(rows, columns, elements));
  }

  /** An array that is listed, but not read. */
  public static StoredArray unreadable(
      String group, String name, List<Long> shape, InputName source, String why) {
    return of(group, name, shape, source, (i, j, row) -> {}).refused(source, why);
  }

  private StoredArray refused(InputName source, String why) {
    return new StoredArray(
        group,
        name,
        shape,
        List.of(),
        Role.UNREADABLE,
        transposed -> {
          throw source.error(Text.quotePath(path()) + " " + why);
        });
  }

  /** A shape without its extents of 1. */
  public static List<Long> squeezed(List<Long> shape) {
    return shape.stream().filter(extent -> extent != 1).toList();
  }

  /** The group that holds a path; empty at the top. */
  public static String groupOf(String path) {
    return path.substring(0, Math.max(0, path.lastIndexOf('/')));
  }

  /** A path's last step. */
  public static String nameOf(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  public static String join(String group, String name) {
    return group.isEmpty() || name.isEmpty() ? group + name : group + "/" + name;
  }

  public String path() {
    return join(group, name);
  }

  public long rows() {
    return shape.isEmpty() ? 1 : shape.contains(0L) ? 0 : shape.get(0);
  }

  public long columns() {
    return !fields.isEmpty() ? fields.size() : isMatrix() ? shape.get(1) : 1;
  }

  boolean isMatrix() {
    return shape.size() == 2 && role != Role.UNREADABLE;
  }

  /** Whether it is one column, with a time's name. */
  boolean isTime() {
    return columns() == 1 && ColumnName.timeRank(name) > 2;
  }

  public StoredArray at(String newGroup, String newName) {
    return new StoredArray(newGroup, newName, shape, fields, role, opener);
  }

  public StoredArray as(Role newRole) {
    return role == Role.UNREADABLE
        ? this
        : new StoredArray(group, name, shape, fields, newRole, opener);
  }

  /** A matrix with its columns as rows; any other array as it is. */
  public StoredArray transposed() {
    return isMatrix()
        ? new StoredArray(
            group,
            name,
            List.of(shape.get(1), shape.get(0)),
            fields,
            role,
            again -> opener.open(!again))
        : this;
  }

  /** The same array, with each number converted. The conversion is told the column as it now is. */
  public StoredArray converted(Conversion conversion) {
    return new StoredArray(
        group,
        name,
        shape,
        fields,
        role,
        transposed -> new ConvertedRows(opener.open(transposed), conversion, transposed));
  }

  /** Its path and shape, for a message. */
  String describe() {
    String size = shape.stream().map(String::valueOf).collect(Collectors.joining(" x "));
    return Text.quotePath(path()) + (size.isEmpty() ? "" : " (" + size + ")");
  }
}
