package dev.serai.payload.nbfx;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.UUID;

/** The text records of fixed size, in the XML Schema spelling that .NET gives them. */
final class TypedValues {
    private static final long TICKS_A_SECOND = 10_000_000;
    private static final LocalDateTime FIRST_DAY = LocalDateTime.of(1, 1, 1, 0, 0);

    private TypedValues() {}

    /** Reads a value of that record type, with or without its end-element bit. */
    static String read(int type, NbfxRecords in) throws IOException {
        return switch (type & 0xFE) {
            case 0x80 -> "0";
            case 0x82 -> "1";
            case 0x84 -> "false";
            case 0x86 -> "true";
            case 0x88 -> Byte.toString((byte) in.number(1));
            case 0x8A -> Short.toString((short) in.number(2));
            case 0x8C -> Integer.toString((int) in.number(4));
            case 0x8E -> Long.toString(in.number(8));
            case 0x90 -> floating(Float.toString(Float.intBitsToFloat((int) in.number(4))));
            case 0x92 -> floating(Double.toString(Double.longBitsToDouble(in.number(8))));
            case 0x94 -> decimal(in);
            case 0x96 -> dateTime(in.number(8));
            case 0xA8 -> "";
            case 0xAC -> "urn:uuid:" + uuid(in);
            case 0xAE -> duration(in.number(8));
            case 0xB0 -> uuid(in);
            case 0xB2 -> Long.toUnsignedString(in.number(8));
            case 0xB4 -> Boolean.toString(in.next() != 0);
            default -> throw in.unexpected(type);
        };
    }

    private static String floating(String java) {
        if (java.endsWith("Infinity") || java.equals("NaN") || java.equals("-0.0")) {
            return java.replace("Infinity", "INF").replace(".0", "");
        }
        BigDecimal value = new BigDecimal(java).stripTrailingZeros();
        int exponent = value.precision() - value.scale() - 1;
        return exponent >= 0 && exponent < 15 ? value.toPlainString() : value.toString();
    }

    private static String decimal(NbfxRecords in) throws IOException {
        in.number(2);
        int scale = in.next();
        boolean negative = in.next() != 0;
        BigInteger digits =
                BigInteger.valueOf(in.number(4)).shiftLeft(64).add(new BigInteger(Long.toUnsignedString(in.number(8))));
        return new BigDecimal(negative ? digits.negate() : digits, scale).toPlainString();
    }

    /** The top two bits tell unspecified, UTC and local apart. A local time is stored as UTC, without its zone. */
    private static String dateTime(long bits) {
        String text = DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(FIRST_DAY.plus(ticks(bits & (-1L >>> 2))));
        return bits >>> 62 == 0 ? text : text + "Z";
    }

    private static String duration(long ticks) {
        Duration length = ticks(ticks).abs();
        Duration time = length.minusDays(length.toDays());
        String days = length.toDays() == 0 ? "" : length.toDays() + "D";
        return (ticks < 0 ? "-P" : "P")
                + days
                + (time.isZero() && !days.isEmpty() ? "" : time.toString().substring(1));
    }

    private static Duration ticks(long ticks) {
        return Duration.ofSeconds(ticks / TICKS_A_SECOND, ticks % TICKS_A_SECOND * 100);
    }

    private static String uuid(NbfxRecords in) throws IOException {
        long high = in.number(4) << 32 | in.number(2) << 16 | in.number(2);
        return new UUID(high, Long.reverseBytes(in.number(8))).toString();
    }
}
