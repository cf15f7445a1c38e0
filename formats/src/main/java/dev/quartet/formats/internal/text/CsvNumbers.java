package dev.quartet.formats.internal.text;

import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import java.util.List;
import java.util.regex.Pattern;

/** The numbers in a table's cells, as spreadsheets and Fortran programs write them. */
final class CsvNumbers {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?+(\\d++[.,]?+\\d*+|[.,]\\d++)([eEdD][+-]?+\\d++|[+-]\\d{3})?+");
  private static final Pattern STARTS_LIKE_A_NUMBER = Pattern.compile("[\"\\s]*+[+-]?+[.,]?+\\d");
  private static final Pattern COULD_BE_THOUSANDS =
      Pattern.compile("[+-]?+[1-9]\\d{0,2}+[.,]\\d{3}");

  /** What spreadsheets write for a formula that failed, in any language: #N/A, #WERT!, Err:502. */
  private static final Pattern FORMULA_ERROR =
      Pattern.compile(
          "#([¡¿]?+[\\p{Lu}\\d/_]++[!?]|\\p{Lu}[/.]\\p{Lu}\\.?|NV|NA|SAKNAS|PUUTTUU|YOK|BRAK)|Err:\\d{3}");

  /** One cell, and its line. */
  record Entry(String text, Place place) {}

  private CsvNumbers() {}

  static boolean isNumber(String cell) {
    return NUMBER.matcher(cell).matches();
  }

  static boolean startsLikeANumber(String text) {
    return STARTS_LIKE_A_NUMBER.matcher(text).lookingAt();
  }

  static boolean isFormulaError(String cell) {
    return FORMULA_ERROR.matcher(cell).matches();
  }

  /** Refuses a table in which a point or a comma might be grouping thousands. */
  static void verifyDecimalMark(List<Entry> entries, char separator) {
    List<Entry> commas = entries.stream().filter(entry -> entry.text.contains(",")).toList();
    List<Entry> points = entries.stream().filter(entry -> entry.text.contains(".")).toList();
    if (!commas.isEmpty() && !points.isEmpty()) {
      throw commas
          .get(0)
          .place
          .error(
              Spelling.quote(commas.get(0).text)
                  + " has a comma, and "
                  + Spelling.quote(points.get(0).text)
                  + " on line "
                  + points.get(0).place.line()
                  + " a point; use one decimal mark throughout, and no thousands separators");
    }
    // Semicolons come with decimal commas, so there it is the point that is in doubt.
    List<Entry> doubtful = separator == ';' ? points : commas;
    if (!doubtful.isEmpty()
        && doubtful.stream().allMatch(entry -> COULD_BE_THOUSANDS.matcher(entry.text).matches())) {
      throw doubtful
          .get(0)
          .place
          .error(
              Spelling.quote(doubtful.get(0).text)
                  + " is ambiguous: the mark could be a decimal one or group thousands; save the"
                  + " table with decimal points, commas between columns and no thousands"
                  + " separators");
    }
  }

  static double value(Entry entry) {
    if (isFormulaError(entry.text)) {
      throw entry.place.error(
          Spelling.quote(entry.text)
              + " is a spreadsheet's mark for a formula that failed; correct the cell, or delete"
              + " the row");
    }
    // Fortran writes D for E, and leaves the letter out when the exponent has three digits.
    double value =
        NUMBER.matcher(entry.text).matches()
            ? Double.parseDouble(
                entry.text.replace(',', '.').replaceFirst("[dD]|(?<=[\\d.])(?=[+-])", "e"))
            : Double.NaN;
    if (!Double.isFinite(value)) {
      throw entry.place.error(
          Spelling.quote(entry.text)
              + " is not a finite number; write it without units or thousands separators, and start"
              + " a remark with #");
    }
    return value;
  }
}
