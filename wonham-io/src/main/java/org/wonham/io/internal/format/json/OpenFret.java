package org.wonham.io.internal.format.json;

import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.wonham.io.internal.array.RecordLayout;
import org.wonham.io.internal.array.StoredArray;
import org.wonham.io.internal.array.Ticks;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.text.NumberSpelling;
import org.wonham.io.internal.text.Text;

/** An OpenFRET data set: a list of traces, each a list of channels. */
final class OpenFret {
  private OpenFret() {}

  static boolean isOne(JsonTree document) {
    JsonTree traces = document.child("traces");
    return traces != null
        && !traces.isObject()
        && traces.holdsOnly(trace -> trace.child("channels") != null);
  }

  /** A column for each channel, and the time if all have one exposure and no step is given. */
  static void add(JsonTree document, JsonArrays into, InputName source, Settings settings) {
    List<JsonTree> traces = Objects.requireNonNull(document.child("traces")).children();
    Set<String> exposures = new HashSet<>();
    traces.forEach(
        trace -> channels(trace).forEach(channel -> exposures.add(channel.text("exposure_time"))));
    exposures.remove("");
    for (int k = 0; k < traces.size(); k++) {
      String group = "traces/" + (k + 1);
      List<JsonTree> channels = channels(traces.get(k));
      Set<String> own = new HashSet<>();
      long frames = 0;
      for (JsonTree channel : channels) {
        JsonTree data = channel.child("data");
        if (data == null || !data.isFlat() || data.isObject()) {
          throw source.error(
              "a channel of trace " + (k + 1) + " has no list of numbers as its data");
        }
        into.found.add(into.vector(group, name(channel, channels), data.cells));
        own.add(channel.text("exposure_time"));
        frames = Math.max(frames, data.size());
      }
      own.remove("");
      JsonTree metadata = traces.get(k).child("metadata");
      for (int member = 0; metadata != null && member < metadata.size(); member++) {
        JsonTree list = metadata.child(member);
        if (list != null && list.isFlat() && !list.isObject()) {
          into.found.add(
              into.vector(group, metadata.name(member), list.cells).as(StoredArray.Role.EXTRA));
        }
      }
      if (!exposures.isEmpty() && Double.isNaN(settings.step)) {
        into.found.add(times(group, frames, own.isEmpty() ? exposures : own, source));
        into.notes.add("frames were taken to be exposure_time apart; if they are not, give --dt");
      }
    }
  }

  private static StoredArray times(
      String group, long frames, Set<String> exposures, InputName source) {
    Set<Double> steps = new HashSet<>();
    for (String exposure : exposures) {
      String plain = NumberSpelling.plain(exposure, '.');
      steps.add(plain == null ? Double.NaN : Double.parseDouble(plain));
    }
    double step = steps.iterator().next();
    if (steps.size() > 1 || !(step > 0 && Double.isFinite(step))) {
      throw source.error(Text.quote(group) + " has no one positive exposure_time; give --dt");
    }
    double rate = Ticks.perUnit(step);
    return StoredArray.of(
        group,
        "time (s)",
        List.of(frames),
        source,
        (i, j, row) -> row.addBinary((double) i / rate, false));
  }

  private static List<JsonTree> channels(JsonTree trace) {
    return Objects.requireNonNull(trace.child("channels")).children();
  }

  /** Under alternating excitation, two channels have one type. */
  private static String name(JsonTree channel, List<JsonTree> channels) {
    String type = channel.text("channel_type");
    List<JsonTree> alike =
        channels.stream().filter(other -> other.text("channel_type").equals(type)).toList();
    return alike.size() == 1 && !type.isEmpty()
        ? type
        : RecordLayout.item(type.isEmpty() ? "channel" : type, alike.indexOf(channel));
  }
}
