package dev.serai.channel.claimcheck;

import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Whose a payload store is.
 *
 * @param inheritsUntil the owner also answers for what others wrote before this time, in milliseconds since 1970
 */
record OwnerMark(Installation owner, long inheritsUntil) {
    private static final Pattern TEXT = Pattern.compile("(\\p{XDigit}{12})-(\\p{XDigit}{12})-(\\d{1,15})");

    /** The UUID version of the ids that earlier releases made. */
    private static final int UNTAGGED_VERSION = 7;

    static Optional<OwnerMark> decode(String text) {
        Matcher fields = TEXT.matcher(text);
        return fields.matches()
                ? Optional.of(new OwnerMark(
                        new Installation(fields.group(1), fields.group(2)), Long.parseLong(fields.group(3))))
                : Optional.empty();
    }

    String encode() {
        return owner.broker() + "-" + owner.ledger() + "-" + inheritsUntil;
    }

    /** False for what another gateway has written into the owner's store: only its broker knows if that is needed. */
    boolean covers(UUID payload) {
        boolean ofAnother =
                payload.version() == UNTAGGED_VERSION || (Installation.isTagged(payload) && !owner.wrote(payload));
        return !ofAnother || payload.getMostSignificantBits() >>> 16 < inheritsUntil;
    }
}
