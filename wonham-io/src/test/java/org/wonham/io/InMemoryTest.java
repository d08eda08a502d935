package org.wonham.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class InMemoryTest {
  private static ReadOptions lending(String text) {
    return ReadOptions.defaults().withBytes(".", ByteBuffer.wrap(text.getBytes(UTF_8)));
  }

  @Test
  void bytesStandForAFileAndAReceiverForAnother() throws Exception {
    ReadOptions options =
        lending("time,y\n# a comment\n1700000000000000001,0.1\n1700000000000000002,2\n");
    List<String> calls = new ArrayList<>();
    TableWriter.Receiver receiver =
        (TableWriter.Receiver)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {TableWriter.Receiver.class},
                (self, method, arguments) -> {
                  calls.add(method.getName() + " " + arguments[0]);
                  return self;
                });
    for (int time = 0; time < 2; time++) {
      calls.clear();
      try (DataReader data = DataReader.open(List.of("."), options);
          TableWriter table = TableWriter.open(receiver, List.of("time", "third", "text"))) {
        Sequence rows = data.readAll().get(0);
        table.time(rows, 1).number(rows.recording().reading(1) / 3).text("=1").endRow();
        table.commit();
      }
      assertThat(calls)
          .containsExactly("line 4", "integer 1700000000000000002", "number " + 2.0 / 3, "text =1");
    }
  }

  @Test
  void aFaultInThemGoesByTheirName() {
    assertThatThrownBy(() -> DataReader.open(List.of("."), lending("y\n1\n2\nx1\n")).readAll())
        .hasMessageStartingWith("., line 4");
  }
}
