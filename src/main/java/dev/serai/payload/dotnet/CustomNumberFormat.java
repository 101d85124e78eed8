package dev.serai.payload.dotnet;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.text.DecimalFormatSymbols;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A custom number format such as {@code #,##0.00;(#,##0.00);nil}: for positive numbers, negative ones, and zero. */
final class CustomNumberFormat {
    private static final Pattern PART = Pattern.compile("(?s)'[^']*+'?|\"[^\"]*+\"?|\\\\.|[eE][-+]?0++|.");

    private final DotNetNumberFormat culture;
    private final DecimalFormatSymbols symbols;

    CustomNumberFormat(DotNetNumberFormat culture, DecimalFormatSymbols symbols) {
        this.culture = culture;
        this.symbols = symbols;
    }

    String format(BigDecimal value, String format) {
        List<List<String>> sections = new ArrayList<>(List.of(new ArrayList<>()));
        PART.matcher(format).results().forEach(part -> {
            if (part.group().equals(";")) {
                sections.add(new ArrayList<>());
            } else {
                sections.get(sections.size() - 1).add(part.group());
            }
        });
        int chosen = value.signum() < 0 ? section(sections, 1) : 0;
        Section section = new Section(sections.get(chosen), value.abs());
        if (section.rounded.signum() == 0) {
            return new Section(sections.get(section(sections, 2)), BigDecimal.ZERO).write();
        }
        return (value.signum() < 0 && chosen == 0 ? "-" : "") + section.write();
    }

    private static int section(List<List<String>> sections, int wanted) {
        return wanted < sections.size() && !sections.get(wanted).isEmpty() ? wanted : 0;
    }

    private static boolean isDigit(String part) {
        return part.equals("0") || part.equals("#");
    }

    private static boolean isExponent(String part) {
        return part.length() > 1 && Character.toUpperCase(part.charAt(0)) == 'E';
    }

    /** One section, and a number that is not negative. */
    private final class Section {
        private final List<String> parts;
        private final int point;
        private final String wholePlaces;
        private final String fractionPlaces;
        private final boolean grouped;
        private final BigDecimal rounded;
        private final int exponent;
        private final StringBuilder out = new StringBuilder();

        Section(List<String> parts, BigDecimal value) {
            this.parts = parts;
            point = parts.contains(".") ? parts.indexOf(".") : parts.size();
            String whole = places(parts.subList(0, point)).replaceFirst("^,+", "");
            String beforeScaling = whole.replaceFirst(",+$", "");
            grouped = beforeScaling.contains(",");
            wholePlaces = whole.replace(",", "");
            fractionPlaces = places(parts.subList(point, parts.size())).replace(",", "");
            BigDecimal scaled = value.scaleByPowerOfTen(2 * Collections.frequency(parts, "%")
                    + 3 * (Collections.frequency(parts, "\u2030") - whole.length() + beforeScaling.length()));
            if (scaled.signum() != 0 && parts.stream().anyMatch(CustomNumberFormat::isExponent)) {
                scaled = scaled.round(
                        new MathContext(wholePlaces.length() + fractionPlaces.length(), RoundingMode.HALF_UP));
                exponent = scaled.precision() - scaled.scale() - wholePlaces.length();
            } else {
                exponent = 0;
            }
            rounded = scaled.scaleByPowerOfTen(-exponent).setScale(fractionPlaces.length(), RoundingMode.HALF_UP);
        }

        String write() {
            String[] sides = (rounded.toPlainString() + ".").split("\\.", -1);
            String whole = sides[0].equals("0") ? "" : sides[0];
            int fewest = wholePlaces.contains("0") ? wholePlaces.length() - wholePlaces.indexOf('0') : 0;
            whole = "0".repeat(Math.max(0, fewest - whole.length())) + whole;
            int shown = Math.max(
                    fractionPlaces.lastIndexOf('0') + 1,
                    sides[1].replaceFirst("0+$", "").length());
            int placesLeft = wholePlaces.length();
            int digitsLeft = whole.length();
            int decimals = 0;
            for (int i = 0; i < parts.size(); i++) {
                String part = parts.get(i);
                if (i == point || (i < point && isDigit(part))) {
                    // The first place takes all the digits for which there is no place.
                    placesLeft = Math.max(0, placesLeft - 1);
                    for (; digitsLeft > placesLeft; digitsLeft--) {
                        digit(whole.charAt(whole.length() - digitsLeft), digitsLeft - 1);
                    }
                    out.append(i == point && shown > 0 ? String.valueOf(symbols.getDecimalSeparator()) : "");
                } else if (!isDigit(part)) {
                    out.append(literal(part));
                } else if (decimals < shown) {
                    out.append(sides[1].charAt(decimals++));
                }
            }
            return out.toString();
        }

        private void digit(char digit, int digitsAfter) {
            out.append(digit);
            if (grouped && culture.endsGroup(digitsAfter)) {
                out.append(symbols.getGroupingSeparator());
            }
        }

        private String literal(String part) {
            if (isExponent(part)) {
                String sign = exponent < 0 ? "-" : part.charAt(1) == '+' ? "+" : "";
                return part.charAt(0)
                        + sign
                        + DotNetNumbers.digits(Math.abs(exponent), part.length() - part.indexOf('0'));
            }
            return switch (part.charAt(0)) {
                case ',', '.' -> "";
                case '\\' -> part.substring(1);
                case '\'', '"' -> part.replace(part.substring(0, 1), "");
                default -> part;
            };
        }

        private static String places(List<String> parts) {
            return parts.stream()
                    .filter(part -> isDigit(part) || part.equals(","))
                    .collect(Collectors.joining());
        }
    }
}
