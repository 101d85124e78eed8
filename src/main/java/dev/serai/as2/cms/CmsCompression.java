package dev.serai.as2.cms;

import dev.serai.as2.As2Exception;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.settings.CoreSettings;
import java.io.IOException;
import java.io.OutputStream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.bouncycastle.asn1.BERTags;
import org.bouncycastle.asn1.cms.CMSObjectIdentifiers;
import org.bouncycastle.asn1.cms.CompressedDataParser;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.cms.CMSCompressedDataStreamGenerator;
import org.bouncycastle.operator.OutputCompressor;

/** CMS CompressedData (RFC 3274). */
public final class CmsCompression {
    private static final int BUFFER = 16 * 1024;

    private CmsCompression() {}

    public static Content compress(Content content, Spool spool) throws IOException {
        Spool.Output out = spool.create();
        Deflater deflater = new Deflater();
        OutputCompressor zlib = new OutputCompressor() {
            @Override
            public AlgorithmIdentifier getAlgorithmIdentifier() {
                return new AlgorithmIdentifier(CMSObjectIdentifiers.zlibCompress);
            }

            @Override
            public OutputStream getOutputStream(OutputStream target) {
                return new DeflaterOutputStream(target, deflater, BUFFER);
            }
        };
        try (OutputStream compressing = new CMSCompressedDataStreamGenerator().open(out, zlib)) {
            content.writeTo(compressing);
        } finally {
            deflater.end();
        }
        return out.finish();
    }

    public static Content expand(Content der, long limit, Spool spool) throws IOException, As2Exception {
        Inflater inflater = new Inflater();
        try {
            Spool.Output expanded = CmsInput.read(der, As2Exception.Reason.DECOMPRESSION_FAILED, (input, structure) -> {
                CompressedDataParser parser = new CompressedDataParser(structure);
                if (!parser.getCompressionAlgorithmIdentifier()
                        .getAlgorithm()
                        .equals(CMSObjectIdentifiers.zlibCompress)) {
                    throw new IOException("it is not compressed with zlib");
                }
                Spool.Output out = spool.create();
                input.stream(
                        parser.getEncapContentInfo().getContent(BERTags.OCTET_STRING),
                        in -> new InflaterInputStream(in, inflater, BUFFER),
                        (bytes, length) -> {
                            if (out.size() + length > limit) {
                                throw new As2Exception(
                                        As2Exception.Reason.DECOMPRESSION_FAILED,
                                        "it inflates to more than " + limit + " bytes ("
                                                + CoreSettings.MESSAGE_SIZE.key() + ")");
                            }
                            input.write(out, bytes, length);
                        });
                if (!inflater.finished()) {
                    throw new IOException("the zlib stream does not end");
                }
                return out;
            });
            return expanded.finish();
        } finally {
            inflater.end();
        }
    }
}
