package org.dynglg.io.table;

import static org.dynglg.io.table.Workbook.attribute;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** One sheet of a workbook, as text: numbers in full, and dates in ISO form. */
final class Worksheet implements Rows.Source {
  /** A sheet's columns end at XFD. */
  private static final int COLUMNS = 16_384;

  private final Workbook book;
  private final Workbook.Sheet sheet;
  private final XMLStreamReader xml;
  private @Nullable Boolean zerosStandIn;
  private int line;

  Worksheet(Workbook book, Workbook.Sheet sheet) throws IOException, XMLStreamException {
    this.book = book;
    this.sheet = sheet;
    xml = book.open(sheet.part());
  }

  @Override
  public @Nullable List<String> next() throws IOException {
    try {
      while (Workbook.nextElement(xml)) {
        if (xml.getLocalName().equals("row")) {
          return row();
        }
      }
      return null;
    } catch (XMLStreamException | IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new IOException(
          "its sheet " + Cells.quote(sheet.name()) + " is damaged at row " + line);
    }
  }

  /** A row or cell with no number follows the one before it. */
  private List<String> row() throws IOException, XMLStreamException {
    String number = attribute(xml, "r");
    line = number.isEmpty() ? line + 1 : Integer.parseInt(number);
    List<String> cells = new ArrayList<>();
    while (Workbook.nextInside(xml, "row")) {
      if (xml.getLocalName().equals("c")) {
        String reference = attribute(xml, "r");
        int column = reference.isEmpty() ? cells.size() : column(reference);
        while (cells.size() <= column) {
          cells.add("");
        }
        cells.set(column, cell());
      }
    }
    return cells;
  }

  /** The column, from 0, of a reference such as AB12. */
  private static int column(String reference) {
    int column = 0;
    for (int i = 0; i < reference.length() && reference.charAt(i) >= 'A'; i++) {
      column = 26 * column + Character.toUpperCase(reference.charAt(i)) - 'A' + 1;
      if (column > COLUMNS) {
        throw new IllegalArgumentException(reference);
      }
    }
    return column - 1;
  }

  private String cell() throws IOException, XMLStreamException {
    String type = attribute(xml, "t");
    String style = attribute(xml, "s");
    String formula = null;
    String value = null;
    while (Workbook.nextInside(xml, "c")) {
      switch (xml.getLocalName()) {
        case "f" -> formula = xml.getElementText();
        case "v" -> value = xml.getElementText();
        case "is" -> value = Workbook.text(xml);
        default -> {}
      }
    }
    if (formula != null && !isCalculated(type, value)) {
      return Cells.UNCALCULATED + formula;
    }
    if (value == null || value.isEmpty()) {
      return "";
    }
    return switch (type) {
      case "s" -> book.sharedString(Integer.parseInt(value.strip()));
      case "str" -> Workbook.unescape(value);
      case "b" -> Boolean.toString(Workbook.isTrue(value));
      // A time of day alone may be written on the day before spreadsheets' first.
      case "d" -> value.replaceFirst("^(1899-12-3.)?T", "");
      case "", "n" -> number(value, style.isEmpty() ? 0 : Integer.parseInt(style));
      default -> value;
    };
  }

  private String number(String value, int style) {
    double number = Decimals.parse(value.strip());
    return Double.isNaN(number) ? value : book.formats().text(number, style);
  }

  /** Libraries that write formulas give them no value, an empty one, or zero throughout. */
  private boolean isCalculated(String type, @Nullable String value)
      throws IOException, XMLStreamException {
    if (value == null || value.isEmpty()) {
      return value != null && type.equals("str");
    }
    if (!book.awaitsCalculation() || Decimals.parse(value) != 0) {
      return true;
    }
    if (zerosStandIn == null) {
      zerosStandIn = everyFormulaGivesZero();
    }
    return !zerosStandIn;
  }

  private boolean everyFormulaGivesZero() throws IOException, XMLStreamException {
    boolean afterFormula = false;
    for (XMLStreamReader all = book.open(sheet.part()); Workbook.nextElement(all); ) {
      String element = all.getLocalName();
      if (afterFormula && element.equals("v") && Decimals.parse(all.getElementText()) != 0) {
        return false;
      }
      afterFormula = element.equals("f");
    }
    return true;
  }

  @Override
  public int line() {
    return line;
  }
}
