package dev.serai.as2.message;

import dev.serai.as2.As2Exception;
import dev.serai.as2.crypto.DigestAlgorithm;
import dev.serai.payload.mime.MimeHeaders;
import dev.serai.settings.ValueType;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * What a sender's headers say about the MDN that it wants.
 *
 * @param micalgs the digests that it lists and we know, as it spelled them, in its order of preference
 * @param address where it wants an asynchronous MDN
 * @param unmet a required option that we cannot honour
 */
record MdnRequest(
        boolean wanted, boolean signed, List<String> micalgs, Optional<String> address, Optional<As2Exception> unmet) {
    static MdnRequest of(MimeHeaders headers) {
        String options = headers.get("Disposition-Notification-Options").orElse("");
        List<String> protocols = option(options, "signed-receipt-protocol");
        List<String> listed = option(options, "signed-receipt-micalg");
        List<String> known = listed.stream()
                .filter(name -> DigestAlgorithm.named(name).isPresent())
                .toList();
        boolean signed = protocols.stream()
                .anyMatch(name -> name.toLowerCase(Locale.ROOT).endsWith("pkcs7-signature"));
        Optional<As2Exception> unmet = Optional.empty();
        if (!signed && required(protocols)) {
            unmet = Optional.of(new As2Exception(
                    As2Exception.Reason.UNSUPPORTED_FORMAT,
                    "it demands a receipt in the format " + protocols.subList(1, protocols.size())));
        } else if (known.isEmpty() && required(listed)) {
            unmet = Optional.of(new As2Exception(
                    As2Exception.Reason.UNSUPPORTED_MIC,
                    "it demands a receipt with the digest " + listed.subList(1, listed.size())));
        }
        Optional<String> address = headers.get("Receipt-Delivery-Option").filter(value -> !value.isBlank());
        boolean wanted = headers.get("Disposition-Notification-To").isPresent() || signed || address.isPresent();
        return new MdnRequest(wanted, signed, known, address, unmet);
    }

    /** The digest that it likes best. */
    Optional<DigestAlgorithm> favourite() {
        return micalgs.stream().findFirst().flatMap(DigestAlgorithm::named);
    }

    /** How it spelled a digest, if it did. */
    Optional<String> spelling(DigestAlgorithm digest) {
        return micalgs.stream()
                .filter(name -> DigestAlgorithm.named(name).equals(Optional.of(digest)))
                .findFirst();
    }

    private static boolean required(List<String> option) {
        return option.size() > 1 && option.get(0).equalsIgnoreCase("required");
    }

    /** The importance and then the values of one option. */
    private static List<String> option(String options, String name) {
        for (String option : options.split(";", -1)) {
            int equals = option.indexOf('=');
            if (equals > 0 && option.substring(0, equals).strip().equalsIgnoreCase(name)) {
                return ValueType.LIST
                        .parser()
                        .apply(option.substring(equals + 1).replace("\"", ""));
            }
        }
        return List.of();
    }
}
