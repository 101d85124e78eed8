package dev.serai.payload.map.xslt;

import dev.serai.payload.PayloadException;
import dev.serai.payload.PayloadType;
import dev.serai.payload.map.engine.MapBudget;
import dev.serai.payload.map.engine.MapDefinition;
import dev.serai.payload.map.engine.MapEngine;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import net.sf.saxon.s9api.QName;
import net.sf.saxon.s9api.SaxonApiException;
import net.sf.saxon.s9api.XdmMap;
import net.sf.saxon.s9api.XdmNode;
import net.sf.saxon.s9api.XdmValue;
import net.sf.saxon.s9api.Xslt30Transformer;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.value.DateTimeValue;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A stylesheet. A global parameter gets the header of its name; {@code headers} and {@code lookups} get maps. */
public final class XsltMap implements MapEngine {
    private static final Logger LOG = LoggerFactory.getLogger(XsltMap.class);

    private final MapDefinition map;
    private CompiledStylesheet compiled;

    public XsltMap(MapDefinition map, MapBudget budget) throws IOException {
        this.map = map;
        compiled = CompiledStylesheet.of(map, budget);
    }

    @Override
    public Written apply(Input input, OutputStream out, MapBudget budget) throws IOException {
        if (input.type() != PayloadType.XML && input.type() != PayloadType.TEXT) {
            throw new PayloadException(
                    "unsupported-type",
                    "The body is " + input.type().label() + ", and the stylesheet "
                            + map.file().name() + " reads XML. Put serai-to-xml-action before it.");
        }
        CompiledStylesheet stylesheet = current(budget);
        XdmNode document = stylesheet.read(input.document(), budget);
        Xslt30Transformer transformer = stylesheet.executable().load30();
        transformer
                .getUnderlyingController()
                .setModel(stylesheet.configuration().trees());
        transformer.setErrorReporter(reportedByException -> {});
        ResultMethod result = new ResultMethod(stylesheet.executable());
        XsltRun run = XsltRun.begin(map, budget);
        try {
            transformer.setMessageHandler(run::hear);
            transformer.getUnderlyingController().setCurrentDateTime(DateTimeValue.fromJavaInstant(input.now()));
            transformer.setStylesheetParameters(parameters(stylesheet, input.headers()));
            transformer.setGlobalContextItem(document);
            transformer.applyTemplates(document, result.destination(transformer, out));
        } catch (SaxonApiException | XPathException | RuntimeException | MeteredExpression.Abort e) {
            throw run.explain(e);
        } finally {
            run.end();
        }
        return new Written(Objects.requireNonNullElse(map.format(), result.format()), result.charset());
    }

    /** Saxon keeps every name that it has met for as long as the stylesheet lives, and senders choose the names. */
    private synchronized CompiledStylesheet current(MapBudget budget) throws IOException {
        if (compiled.configuration().trees().knowsTooManyNames()) {
            LOG.debug(
                    "Compiling {} again, to forget the names in earlier messages",
                    map.file().name());
            compiled = CompiledStylesheet.of(map, budget);
        }
        return compiled;
    }

    private static Map<QName, XdmValue> parameters(CompiledStylesheet stylesheet, Map<String, String> headers) {
        Map<QName, XdmValue> values = new HashMap<>();
        for (QName name : stylesheet.executable().getGlobalParameters().keySet()) {
            String header = headers.get(name.getLocalName());
            if (name.getClarkName().equals("headers")) {
                values.put(name, XdmMap.makeMap(headers));
            } else if (name.getClarkName().equals("lookups")) {
                values.put(name, stylesheet.lookups());
            } else if (header != null) {
                // Untyped, so that a parameter that is declared as a number or a date gets one.
                values.put(name, CompiledStylesheet.untyped(header));
            }
        }
        return values;
    }
}
