package dev.serai.as2;

import java.util.Locale;

/** A message that is turned away. The sender learns the {@link Reason}; the exception's message is for the operator. */
public final class As2Exception extends Exception {
    private static final long serialVersionUID = 1;

    /** The dispositions of RFC 4130 and RFC 5402, each with the one sentence that the sender gets. */
    public enum Reason {
        AUTHENTICATION_FAILED("authentication-failed", "The sender, the recipient or the signer is not known here."),
        DECRYPTION_FAILED("decryption-failed", "The message could not be decrypted."),
        DECOMPRESSION_FAILED(
                "decompression-failed", "The message could not be decompressed, or inflates beyond the limit."),
        INTEGRITY_CHECK_FAILED("integrity-check-failed", "The signature does not match the content."),
        INSUFFICIENT_SECURITY("insufficient-message-security", "The message is not signed or encrypted as agreed."),
        UNEXPECTED_ERROR("unexpected-processing-error", "The message is not well-formed MIME."),
        UNSUPPORTED_FORMAT("unsupported format", "Receipts are signed with pkcs7-signature only."),
        UNSUPPORTED_MIC("unsupported MIC-algorithms", "Receipts use SHA-1, SHA-224, SHA-256, SHA-384 or SHA-512.");

        private final String modifier;
        private final String sentence;

        Reason(String modifier, String sentence) {
            this.modifier = modifier;
            this.sentence = sentence;
        }

        /** The name under which history groups it. */
        public String label() {
            return "as2-" + modifier.toLowerCase(Locale.ROOT).replace(' ', '-');
        }

        public String sentence() {
            return sentence;
        }

        public String disposition() {
            return (this == UNSUPPORTED_FORMAT || this == UNSUPPORTED_MIC ? "failed/Failure: " : "processed/error: ")
                    + modifier;
        }
    }

    private final Reason reason;

    public As2Exception(Reason reason, String cause) {
        super(cause, null, false, false);
        this.reason = reason;
    }

    public Reason reason() {
        return reason;
    }
}
