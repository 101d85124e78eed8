package dev.serai.payload.layer;

import dev.serai.payload.mime.TransferEncoding;
import dev.serai.payload.spi.Layer;
import java.util.List;

/** Serai's own layers, in the order in which they are asked. */
public final class StandardLayers {
    private StandardLayers() {}

    /** The layers that a header declares, and that hide the bytes from all others. */
    public static List<Layer> encodings() {
        return List.of(
                new TransferLayer("base64", TransferEncoding.BASE64),
                new TransferLayer("quoted-printable", TransferEncoding.QUOTED_PRINTABLE),
                new TransferLayer("uuencode", TransferEncoding.UUENCODE),
                new CompressionLayer(CompressionFormat.GZIP),
                new CompressionLayer(CompressionFormat.DEFLATE));
    }

    /** The layers around bytes that have no declared encoding left. */
    public static List<Layer> wrappers() {
        return List.of(
                new CompressionLayer(CompressionFormat.GZIP),
                new MimeLayer(),
                new MultipartLayer(),
                new LogicAppsLayer(),
                new ServiceBusLayer(),
                new SnsLayer(),
                new CloudEventsLayer(),
                new EventGridLayer(),
                new JsonStringLayer(),
                new EscapedLayer(),
                new DataUriLayer(),
                new NbfxLayer(),
                new BareBase64Layer(),
                new CompressionLayer(CompressionFormat.DEFLATE));
    }
}
