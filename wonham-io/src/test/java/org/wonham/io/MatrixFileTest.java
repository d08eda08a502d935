package org.wonham.io;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wonham.io.internal.MatrixFile;
import org.wonham.io.internal.TextFile;

/** The files that a model is made of. */
class MatrixFileTest {
  @TempDir Path folder;

  private MatrixFile read(String text) throws IOException {
    return MatrixFile.read(Files.writeString(folder.resolve("matrix"), text));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0,1\n0.25,0.75\n",
        "# by hand\n0 1\n2.5e-1 7.5e-1\n",
        "0;1;\r\n0,25;0,75;\r\n",
        "closed,open\n0,1\n0.25,0.75\n",
        ",closed,open\nclosed,0,1\nopen,0.25,0.75\n",
        "from,closed,open\nclosed,0,1\nopen,0.25,0.75\n",
        ",0,1\n0,0.0,1.0\n1,0.25,0.75\n",
        "0,1\n0.0,1.0\n0.25,0.75\n",
        "\"\",\"1\",\"2\"\n\"1\",0,1\n\"2\",0.25,0.75\n",
        "\"V1\" \"V2\"\n\"1\" 0 1\n\"2\" 0.25 0.75\n",
        "%%MatrixMarket matrix array real general\n% by \"hand\n2 2\n0\n2.5D-01\n1.0D+00\n7.5d-1\n",
        "%%MatrixMarket matrix array real general\n2 2\n0\n0.25\n1\n0.75\n",
        "%%MatrixMarket matrix coordinate real general\n%\n2 2 3\n2 1 0.25\n1 2 1\n2 2 .75\n"
      })
  void aMatrixIsReadWithOrWithoutTheNamesOfItsStates(String text) throws IOException {
    assertThat(read(text).toArray()).isDeepEqualTo(new double[][] {{0, 1}, {0.25, 0.75}});
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "coordinate pattern symmetric\n2 2 1\n2 1\n",
        "coordinate unsigned-integer general\n2 2 2\n1 2 1\n2 1 1\n"
      })
  void matrixMarketMayHoldAPatternOrUnsignedNumbers(String text) throws IOException {
    assertThat(read("%%MatrixMarket matrix " + text).toArray())
        .isDeepEqualTo(new double[][] {{0, 1}, {1, 0}});
  }

  @Test
  void aListIsARowOrAColumn() throws IOException {
    assertThat(read("1,2,3").toList()).containsExactly(1, 2, 3);
    assertThat(read("level\n1\n2\n3").toList()).containsExactly(1, 2, 3);
    assertThat(read("0\n1\n").toList()).containsExactly(0, 1);
    assertThat(MatrixFile.read(Samples.saved("vector.npy")).toList()).containsExactly(1, 2, 3);
    assertThatThrownBy(() -> read("1,2\n3,4").toList()).hasMessageContaining("2 by 2");
  }

  @Test
  void aSymmetricSparseMatrixStaysSparseAndGainsItsOtherHalf() throws IOException {
    MatrixFile matrix =
        read("%%MatrixMarket matrix coordinate integer symmetric\n99999 99999 2\n1 1 4\n3 1 5\n");

    assertThat(matrix.isSparse()).isTrue();
    assertThat(matrix.rowIndices()).containsExactly(0, 2, 0);
    assertThat(matrix.columnIndices()).containsExactly(0, 0, 2);
    assertThat(matrix.values()).containsExactly(4, 5, 5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1,2\\n3,4\\n5                                                     | line 3: has 1 cells
          1,2\\n3,NA                                                        | line 2: 'NA'
          %%MatrixMarket matrix coordinate complex general\\n1 1 0          | real numbers
          %%MatrixMarket matrix coordinate real general\\n2 2 1\\n0 1 1     | count from 1
          %%MatrixMarket matrix coordinate real general\\n2 2 2\\n1 1 1     | ends before entry 2
          %%MatrixMarket matrix array real general\\n1 1\\n1\\n2            | more entries
          %%MatrixMarket matrix array real general\\n2000000 2000000        | does not fit
          """)
  void aFaultyMatrixIsRefused(String text, String message) {
    assertThatThrownBy(() -> read(Loaded.unescape(text)))
        .isInstanceOf(InvalidFileException.class)
        .hasMessageContaining(message);
  }

  @Test
  void textIsDecodedAndBounded() throws IOException {
    Path file = Files.write(folder.resolve("model"), "é\r\nb\rc".getBytes(UTF_16));

    assertThat(TextFile.read(file, 100)).isEqualTo("é\nb\nc");
    assertThatThrownBy(() -> TextFile.read(file, 5)).hasMessageContaining("limit of 5 bytes");
  }
}
