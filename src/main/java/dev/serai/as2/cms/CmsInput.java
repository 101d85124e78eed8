package dev.serai.as2.cms;

import dev.serai.as2.As2Exception;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.security.GeneralSecurityException;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1OctetStringParser;
import org.bouncycastle.asn1.ASN1SequenceParser;
import org.bouncycastle.asn1.ASN1StreamParser;
import org.bouncycastle.asn1.BERTags;
import org.bouncycastle.asn1.cms.ContentInfoParser;
import org.jspecify.annotations.Nullable;

/**
 * One pass over a CMS structure from a stranger. It bounds what is parsed into memory, and tells a fault of the message
 * from a fault of our disk: the first is the sender's to hear, the second must never be.
 */
public final class CmsInput extends InputStream {
    /** The most bytes around the content: recipients, certificates, signatures. */
    static final int STRUCTURE_LIMIT = 256 * 1024;

    private static final int BUFFER = 64 * 1024;

    /** Reads the structure inside the ContentInfo. */
    interface Reading<T> {
        T read(CmsInput input, ASN1SequenceParser structure) throws IOException, GeneralSecurityException, As2Exception;
    }

    /** Takes the content piece by piece. */
    interface Sink {
        void accept(byte[] bytes, int length) throws IOException, GeneralSecurityException, As2Exception;
    }

    private final InputStream in;
    private final int bufferSize;
    private final byte[] one = new byte[1];
    private long allowance = STRUCTURE_LIMIT;
    private @Nullable IOException diskFailure;

    private CmsInput(Content der) throws IOException {
        bufferSize = (int) Math.min(BUFFER, der.size() + 1);
        in = new BufferedInputStream(der.open(), bufferSize);
    }

    /** The type of a CMS structure, from its first bytes; nothing when it is not one. */
    public static Optional<ASN1ObjectIdentifier> type(Content der) throws IOException {
        byte[] head = der.head(32);
        try {
            return Optional.of(contentInfo(new ByteArrayInputStream(head)).getContentType());
        } catch (IOException | RuntimeException notCms) {
            return Optional.empty();
        }
    }

    static <T> T read(Content der, As2Exception.Reason whenDamaged, Reading<T> reading)
            throws IOException, As2Exception {
        try (CmsInput input = new CmsInput(der)) {
            try {
                return reading.read(
                        input, (ASN1SequenceParser) contentInfo(input).getContent(BERTags.SEQUENCE));
            } catch (IOException | GeneralSecurityException | RuntimeException e) {
                if (input.diskFailure != null) {
                    throw input.diskFailure;
                }
                throw new As2Exception(whenDamaged, "its CMS data is damaged or of an unsupported kind: " + e);
            }
        }
    }

    /** Hands over the content itself, which may be of any size. */
    void stream(@Nullable ASN1Encodable octets, UnaryOperator<InputStream> decoder, Sink sink)
            throws IOException, GeneralSecurityException, As2Exception {
        if (!(octets instanceof ASN1OctetStringParser parser)) {
            throw new IOException("it has no content");
        }
        allowance = Long.MAX_VALUE;
        InputStream content = parser.getOctetStream();
        InputStream decoded = decoder.apply(content);
        byte[] buffer = new byte[Math.max(4096, bufferSize)];
        for (int read = decoded.read(buffer); read >= 0; read = decoded.read(buffer)) {
            sink.accept(buffer, read);
        }
        allowance = STRUCTURE_LIMIT;
    }

    /** Writes to scratch space, and remembers a failure as ours. */
    void write(Spool.Output out, byte[] bytes, int length) throws IOException {
        try {
            out.write(bytes, 0, length);
        } catch (IOException e) {
            diskFailure = e;
            throw e;
        }
    }

    @Override
    public int read() throws IOException {
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        if (allowance <= 0) {
            throw new IOException(
                    "it has more than " + STRUCTURE_LIMIT + " bytes of recipients, certificates or signatures");
        }
        try {
            int read = in.read(into, offset, (int) Math.min(length, allowance));
            allowance -= Math.max(0, read);
            return read;
        } catch (IOException e) {
            diskFailure = e;
            throw e;
        }
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    /** Without a limit of its own, the parser refuses any length above the size of the heap. */
    private static ContentInfoParser contentInfo(InputStream in) throws IOException {
        return new ContentInfoParser((ASN1SequenceParser) new ASN1StreamParser(in, Integer.MAX_VALUE).readObject());
    }
}
