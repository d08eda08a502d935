package org.wonham.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.util.Base64;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class FuzzTest {
  private static void assertHandled(byte[] input) {
    assertThatCode(() -> ReaderFuzzer.fuzzerTestOneInput(input))
        .as(() -> Base64.getEncoder().encodeToString(input))
        .doesNotThrowAnyException();
  }

  @Test
  void aMatrixOfNamesAndCommentsAloneIsRefused() {
    // Found by fuzzing. The last byte picks the matrix reader.
    assertHandled(",NA{1,0\n%b,0\7".getBytes(UTF_8));
  }

  @Test
  void aTableWhoseOnlyRowIsShortAndStartsLikeACommentIsRefused() {
    assertHandled("id,date,y\n#a,2\n\1".getBytes(UTF_8));
  }

  @Test
  void aTableOfRepeatedHeadersIsRefused() {
    assertHandled("0\n,y\n,\n\n,y\n%%\tr 1e,a,\n\n,y\n%%\tr 1e,a\3".getBytes(UTF_8));
  }

  @Test
  void damagedFilesAreReadOrRefusedButNeverCrash() throws IOException {
    SplittableRandom random = new SplittableRandom(6);
    for (byte[] seed : ReaderFuzzer.seeds()) {
      for (int trial = 0; trial < Integer.getInteger("wonham.trials", 40); trial++) {
        byte[] input = seed.clone();
        for (int changes = trial % 4; changes > 0; changes--) {
          input[random.nextInt(input.length - 1)] =
              random.nextBoolean() ? (byte) random.nextInt() : seed[random.nextInt(seed.length)];
        }
        assertHandled(input);
      }
    }
  }
}
