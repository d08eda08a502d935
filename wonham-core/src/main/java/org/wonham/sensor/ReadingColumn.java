package org.wonham.sensor;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What one column of a sensor's readings may hold.
 *
 * @param name what the sensor calls it; empty if it goes by its place
 * @param support what a reading can be, but for the codes
 * @param symbols those of which a reading is the index, with the sets and codes last; or none
 * @param ownSymbols how many of those are neither sets nor codes
 * @param codes the reading that stands for each code or set
 */
public record ReadingColumn(
    String name, Support support, List<String> symbols, int ownSymbols, Map<String, Double> codes) {
  /**
   * {@return whether a reading is a code or a set, which names states and measures nothing}
   *
   * @param reading any number
   */
  public boolean isCode(double reading) {
    return !codes.isEmpty() && codes.containsValue(reading + 0.0);
  }

  /**
   * {@return the symbol or code that a reading stands for; empty if it is only a number}
   *
   * @param reading one that is not missing
   */
  public Optional<String> text(double reading) {
    if (!symbols.isEmpty()) {
      return Optional.of(symbols.get((int) reading));
    }
    return isCode(reading)
        ? codes.keySet().stream()
            .filter(code -> Double.valueOf(reading + 0.0).equals(codes.get(code)))
            .findFirst()
        : Optional.empty();
  }

  /** {@return how many numbers describe the expected reading: one, or one for each own symbol} */
  public int means() {
    return Math.max(1, ownSymbols);
  }
}
