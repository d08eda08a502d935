package org.wonham.io.internal.format.workbook;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLDecoder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.wonham.io.internal.table.ZipParts;

/** The links from one part of a workbook to others. Those of the part named "" lead into it. */
final class Relationships {
  static final int MOST = 4096;

  private static final int LONGEST = 1024;

  private final Map<String, String> byId = new HashMap<>();
  private final Map<String, String> byType = new HashMap<>();

  Relationships(ZipParts zip, String part) throws IOException {
    String folder = part.substring(0, part.lastIndexOf('/') + 1);
    String file = folder + "_rels/" + part.substring(folder.length()) + ".rels";
    if (!zip.has(file)) {
      return;
    }
    try (XmlPart links = new XmlPart(zip.read(file), zip.source)) {
      for (int count = 0; count < MOST && links.nextWithin(0); count++) {
        String id = links.attribute("Id");
        String type = links.attribute("Type");
        String link = links.attribute("Target");
        if (id.length() + type.length() + link.length() < LONGEST) {
          String target = resolve(folder, link);
          target = zip.has(target) ? target : decoded(target);
          byId.put(id, target);
          byType.putIfAbsent(type.substring(type.lastIndexOf('/') + 1), target);
        }
      }
    }
  }

  /** The part that a link leads to; empty if there is no such link. */
  String withId(String id) {
    return byId.getOrDefault(id, "");
  }

  String ofType(String type, String otherwise) {
    return byType.getOrDefault(type, otherwise);
  }

  private static String resolve(String folder, String link) {
    String path = link.replace('\\', '/');
    Deque<String> steps = new ArrayDeque<>();
    for (String step : (path.startsWith("/") ? path : folder + path).split("/", -1)) {
      if (step.equals("..")) {
        steps.pollLast();
      } else if (!step.isEmpty() && !step.equals(".")) {
        steps.add(step);
      }
    }
    return String.join("/", steps);
  }

  private static String decoded(String path) {
    try {
      return URLDecoder.decode(path.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException e) {
      return path;
    }
  }
}
