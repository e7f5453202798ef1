package org.dynglg.io.table;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.dynglg.data.InputException;

/**
 * The parts of an xlsx file (ECMA-376) that its sheets share. Elements are matched by their local
 * names, which the transitional and the strict form have in common.
 *
 * <p>The parts are read here because the small xlsx libraries take a conditional format for a
 * cell's own, join phonetic guides to the text, and cannot open the strict form or ISO dates.
 */
final class Workbook {
  /** A sheet's name, and the entry of the archive that holds it. */
  record Sheet(String name, String part, boolean visible) {}

  private record Relation(String type, String part) {}

  /** How a character that XML cannot hold is written. */
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private final ZipFile zip;
  private final XMLInputFactory parsers = new InputFactoryImpl();
  private final List<Sheet> sheets = new ArrayList<>();
  private final List<String> strings = new ArrayList<>();
  private final CellFormats formats = new CellFormats();
  private boolean awaitsCalculation;

  Workbook(Path path, ZipFile zip) throws IOException, XMLStreamException {
    this.zip = zip;
    parsers.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    String main =
        relations("").values().stream()
            .filter(relation -> relation.type.endsWith("/officeDocument"))
            .map(Relation::part)
            .findFirst()
            .orElse("xl/workbook.xml");
    if (main.endsWith(".bin")) {
      throw new InputException(path + " is a binary (.xlsb) workbook. Save it as .xlsx or CSV.");
    }
    Map<String, Relation> relations = relations(main);
    readSheets(open(main), relations);
    if (sheets.isEmpty()) {
      throw new InputException(path + " holds no worksheet. Save the table as .xlsx or CSV.");
    }
    for (Relation relation : relations.values()) {
      // A workbook needs neither part, even if it lists one.
      if (relation.type.endsWith("/styles") && zip.getEntry(relation.part) != null) {
        formats.read(open(relation.part));
      } else if (relation.type.endsWith("/sharedStrings") && zip.getEntry(relation.part) != null) {
        for (XMLStreamReader xml = open(relation.part); nextElement(xml); ) {
          if (xml.getLocalName().equals("si")) {
            strings.add(text(xml));
          }
        }
      }
    }
  }

  /** The parts that one refers to, by the ids that it uses for them. */
  private Map<String, Relation> relations(String part) throws IOException, XMLStreamException {
    int name = part.lastIndexOf('/') + 1;
    String list = part.substring(0, name) + "_rels/" + part.substring(name) + ".rels";
    Map<String, Relation> relations = new HashMap<>();
    if (zip.getEntry(list) != null) {
      for (XMLStreamReader xml = open(list); nextElement(xml); ) {
        if (xml.getLocalName().equals("Relationship") && attribute(xml, "TargetMode").isEmpty()) {
          String target = attribute(xml, "Target").replace(" ", "%20").replace('\\', '/');
          String resolved = URI.create("/" + part).resolve(target).getPath().substring(1);
          relations.put(attribute(xml, "Id"), new Relation(attribute(xml, "Type"), resolved));
        }
      }
    }
    return relations;
  }

  private void readSheets(XMLStreamReader xml, Map<String, Relation> relations)
      throws XMLStreamException {
    while (nextElement(xml)) {
      String element = xml.getLocalName();
      Relation relation = relations.get(attribute(xml, "id"));
      if (element.equals("sheet") && relation != null && relation.type.endsWith("/worksheet")) {
        boolean visible = List.of("", "visible").contains(attribute(xml, "state"));
        sheets.add(new Sheet(attribute(xml, "name"), relation.part, visible));
      } else if (element.equals("workbookPr") && isTrue(attribute(xml, "date1904"))) {
        formats.countFrom1904();
      } else if (element.equals("calcPr")) {
        awaitsCalculation = isTrue(attribute(xml, "fullCalcOnLoad"));
      }
    }
  }

  XMLStreamReader open(String part) throws IOException, XMLStreamException {
    ZipEntry entry = zip.getEntry(part);
    if (entry == null) {
      throw new IOException("it lacks its part " + part);
    }
    return parsers.createXMLStreamReader(zip.getInputStream(entry));
  }

  List<Sheet> sheets() {
    return sheets;
  }

  String sharedString(int index) {
    return strings.get(index);
  }

  CellFormats formats() {
    return formats;
  }

  /** Whether the program that wrote the file left its formulas for a spreadsheet to work out. */
  boolean awaitsCalculation() {
    return awaitsCalculation;
  }

  /** Moves to the start of the next element, at any depth; false at the end. */
  static boolean nextElement(XMLStreamReader xml) throws XMLStreamException {
    while (xml.hasNext()) {
      if (xml.next() == XMLStreamReader.START_ELEMENT) {
        return true;
      }
    }
    return false;
  }

  /** Moves to the start of the next element inside the one named; false at that one's end. */
  static boolean nextInside(XMLStreamReader xml, String parent) throws XMLStreamException {
    int event = xml.next();
    while (event != XMLStreamReader.START_ELEMENT
        && !(event == XMLStreamReader.END_ELEMENT && xml.getLocalName().equals(parent))) {
      event = xml.next();
    }
    return event == XMLStreamReader.START_ELEMENT;
  }

  /** An attribute in any namespace; empty if it is absent. */
  static String attribute(XMLStreamReader xml, String name) {
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      if (xml.getAttributeLocalName(i).equals(name)) {
        return Objects.toString(xml.getAttributeValue(i), "");
      }
    }
    return "";
  }

  static boolean isTrue(String value) {
    return value.equals("1") || value.equals("true");
  }

  /** The text of the string element at hand, without its phonetic guides. */
  static String text(XMLStreamReader xml) throws XMLStreamException {
    String element = xml.getLocalName();
    StringBuilder text = new StringBuilder();
    while (nextInside(xml, element)) {
      if (xml.getLocalName().equals("t")) {
        text.append(xml.getElementText());
      } else if (xml.getLocalName().equals("rPh")) {
        while (nextInside(xml, "rPh")) {
          xml.getElementText();
        }
      }
    }
    return unescape(text.toString());
  }

  static String unescape(String text) {
    return text.contains("_x")
        ? ESCAPE
            .matcher(text)
            .replaceAll(
                code -> Matcher.quoteReplacement("" + (char) Integer.parseInt(code.group(1), 16)))
        : text;
  }
}
