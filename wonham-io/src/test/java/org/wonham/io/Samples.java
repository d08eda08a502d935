package org.wonham.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Small files in the binary formats: written by other programs, or built to their layouts. */
final class Samples {
  static final String ATF =
      """
      ATF\t1.0
      2\t5
      "Comment=made up"
      "Signals="\t"IN 0"\t"IN 1"\t"IN 0"\t"IN 1"
      "Time (s)"\t"Trace #1 (pA)"\t"Trace #1 (mV)"\t"Trace #2 (pA)"\t"Trace #2 (mV)"
      0\t1.5\t-2\t3.5\t-6
      5e-5\t2.5\t-4\t4.5\t-8
      """;

  private Samples() {}

  /** A file that {@code formats/write.py} made with NumPy or openpyxl. */
  static Path saved(String name) {
    try {
      return Path.of(Samples.class.getResource("/formats/" + name).toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The recording of {@link #ATF} as ABF 2, in one of its modes of operation. */
  static byte[] abf(int mode, boolean floats) {
    ByteBuffer file = ByteBuffer.allocate(6 * 512).order(ByteOrder.LITTLE_ENDIAN);
    file.put("ABF2".getBytes(ISO_8859_1)).putShort(30, (short) (floats ? 1 : 0));
    int[][] sections = {
      {76, 512, 1}, {92, 128, 2}, {220, 60, 4}, {316, 8, 2}, {236, floats ? 4 : 2, 8}
    };
    for (int i = 0; i < sections.length; i++) {
      file.position(sections[i][0]).putInt(i + 1).putInt(sections[i][1]).putLong(sections[i][2]);
    }
    file.position(512).putShort((short) mode).putFloat(50).putInt(512 + 22, 4);
    file.putFloat(512 + 110, 8).putInt(512 + 118, 32768);
    for (int channel = 0; channel < 2; channel++) {
      int adc = 1024 + 128 * channel;
      // Only the first channel's telegraph is on, so its gain is 1 and the second's is 2.
      file.putShort(adc + 2, (short) (1 - channel)).putFloat(adc + 6, 2).putFloat(adc + 28, 4);
      file.putFloat(adc + 40, 1f / 16384).putFloat(adc + 48, 0.5f);
      file.putFloat(adc + 44, 1 - channel).putFloat(adc + 52, 0.5f * (1 - channel));
      file.putInt(adc + 74, 1 + 2 * channel).putInt(adc + 78, 2 + 2 * channel);
    }
    file.position(1536 + 44).put("IN 0\0pA\0IN 1\0mV\0".getBytes(ISO_8859_1));
    file.position(2048).putInt(0).putInt(2).putInt(100).putInt(6).position(2560);
    for (int sample = 1; sample <= 4; sample++) {
      if (floats) {
        file.putFloat(sample + 0.5f).putFloat(-2 * sample);
      } else {
        file.putShort((short) sample).putShort((short) -sample);
      }
    }
    return file.array();
  }

  /** The same recording as ABF 1, from the sockets 5 and 2, with a short or a long header. */
  static byte[] abf1(float version) {
    int blocks = version < 1.6 ? 4 : 12;
    ByteBuffer file = ByteBuffer.allocate(512 * blocks + 16).order(ByteOrder.LITTLE_ENDIAN);
    file.put("ABF ".getBytes(ISO_8859_1)).putFloat(version).putShort((short) 5).putInt(8);
    file.putInt(40, blocks).putShort(120, (short) 2).putFloat(122, 25).putInt(138, 4);
    file.putFloat(244, 8).putInt(252, 32768);
    for (int channel = 0; channel < 2; channel++) {
      int socket = 5 - 3 * channel;
      file.putShort(410 + 2 * channel, (short) socket);
      file.put(442 + 10 * socket, ("IN " + channel + "      ").getBytes(ISO_8859_1));
      file.put(602 + 8 * socket, List.of("pA", "mV").get(channel).getBytes(ISO_8859_1));
      file.putFloat(730 + 4 * socket, 4).putFloat(922 + 4 * socket, 1f / 16384);
      file.putFloat(1050 + 4 * socket, 0.5f).putFloat(986 + 4 * socket, 1 - channel);
      file.putFloat(1114 + 4 * socket, 0.5f * (1 - channel));
    }
    if (version < 1.6) {
      file.putShort(262, (short) 1).putShort(264, (short) 5).putFloat(268, 2);
    } else {
      file.putShort(4512 + 2 * 5, (short) 1).putFloat(4576 + 4 * 5, 2).putFloat(4576 + 4 * 2, 9);
    }
    file.position(512 * blocks);
    for (int sample = 1; sample <= 4; sample++) {
      file.putShort((short) sample).putShort((short) -sample);
    }
    return file.array();
  }

  /** A workbook with one sheet of this XML, and this table of shared strings. */
  static byte[] workbook(String sheet, String strings) {
    return workbook(sheet, strings, "<Relationship Id='a' Target='s.xml'/>");
  }

  static byte[] workbook(String sheet, String strings, String links) {
    return zip(
        Map.of(
            "xl/workbook.xml",
            "<workbook xmlns:r='r'><sheets><sheet name='S' r:id='a'/></sheets></workbook>",
            "xl/_rels/workbook.xml.rels",
            "<Relationships>" + links + "</Relationships>",
            "xl/sharedStrings.xml",
            strings,
            "xl/s.xml",
            sheet));
  }

  static byte[] zip(Map<String, String> parts) {
    return zip(parts, UTF_8);
  }

  static byte[] zip(Map<String, String> parts, Charset charset) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(charset));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** A .npy file with this header and no elements. */
  static byte[] npy(String header) {
    return ("\223NUMPY\1\0" + (char) header.length() + "\0" + header).getBytes(ISO_8859_1);
  }
}
