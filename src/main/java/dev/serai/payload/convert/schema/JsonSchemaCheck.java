package dev.serai.payload.convert.schema;

import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.util.JsonParserDelegate;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.networknt.schema.AbsoluteIri;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaException;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.PathType;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaValidatorsConfig;
import com.networknt.schema.SpecVersion;
import com.networknt.schema.ValidationMessage;
import com.networknt.schema.resource.InputStreamSource;
import com.networknt.schema.serialization.JsonNodeReader;
import dev.serai.payload.PayloadException;
import dev.serai.payload.convert.input.ConversionLimits;
import dev.serai.payload.convert.input.ConvertSettings;
import dev.serai.payload.convert.input.DecodedText;
import dev.serai.payload.convert.input.InputDocument;
import dev.serai.payload.convert.json.JsonInput;
import dev.serai.settings.Settings;
import dev.serai.settings.SetupException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Set;

/** Checks documents against one JSON Schema. It can be shared between threads. */
public final class JsonSchemaCheck {
    /** {@code multipleOf} would spend minutes writing out the digits of 1e999999999. */
    private static final int LARGEST_EXPONENT = 10_000;

    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .enable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();

    private final String name;
    private final ConversionLimits bounds;
    private final Charset fallback;
    private final JsonInput jsonInput;
    private final JsonSchema schema;

    /**
     * @param location a path, or {@code classpath:} and a path
     * @param formats whether the format keyword is checked, or only a note
     * @throws SetupException when the schema, or one that it refers to, is missing or wrong
     */
    public JsonSchemaCheck(String location, boolean formats, Settings settings) {
        this.name = location;
        this.bounds = ConversionLimits.of(settings);
        this.fallback = DecodedText.fallback(settings);
        this.jsonInput = new JsonInput(bounds);
        URI address = LocalSchemas.address(location);
        SchemaValidatorsConfig config = SchemaValidatorsConfig.builder()
                .pathType(PathType.JSON_PATH)
                .locale(Locale.ROOT)
                .formatAssertionsEnabled(formats)
                .build();
        try {
            JsonNode root = MAPPER.readTree(LocalSchemas.read(address));
            String id = root.path("$id").asText(root.path("id").asText(""));
            // The loader answers for every address, so the library's own, which uses the network, is never asked.
            JsonSchemaFactory factory = JsonSchemaFactory.getInstance(
                    SpecVersion.VersionFlag.V202012,
                    builder -> builder.jsonNodeReader(
                                    JsonNodeReader.builder().jsonMapper(MAPPER).build())
                            .schemaLoaders(loaders -> loaders.add(iri -> load(iri, address, id))));
            schema = factory.getSchema(SchemaLocation.of(address.toString()), root, config);
            String dialect = schema.getValidationContext().getMetaSchema().getIri();
            Set<ValidationMessage> wrong = factory.getSchema(SchemaLocation.of(dialect), config)
                    .validate(root, context -> {
                        context.getExecutionConfig().setFormatAssertionsEnabled(false);
                    });
            if (!wrong.isEmpty()) {
                throw new SetupException("The schema " + location + " is not valid under " + dialect + ": "
                        + wrong.iterator().next().getMessage());
            }
            schema.initializeValidators();
        } catch (IOException | JsonSchemaException | IllegalArgumentException e) {
            throw LocalSchemas.unusable(location, e);
        }
    }

    /** Returns when the document is valid. */
    public void check(InputDocument input) throws IOException {
        if (input.content().size() > bounds.treeSize()) {
            throw ConversionLimits.exceeded(
                    "The document to validate is", bounds.treeSize(), ConvertSettings.TREE_SIZE);
        }
        Violations violations = new Violations();
        try {
            JsonNode document = jsonInput.read(DecodedText.of(input, fallback), JsonSchemaCheck::tree);
            for (ValidationMessage violation : schema.validate(document)) {
                violations.add(violation.getInstanceLocation().toString(), violation.getError());
            }
        } catch (StackOverflowError e) {
            throw new PayloadException(
                    "nested-too-deep",
                    "The document cannot be checked against " + name + ": it is nested too deeply, a value is too long"
                            + " for its pattern, or the schema refers to itself without end.");
        }
        violations.throwIfAny(name);
    }

    private static JsonNode tree(JsonParser json) throws IOException {
        // A receiver might take the first of two equal keys, where the tree would have the last.
        json.enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);
        return MAPPER.readTree(new JsonParserDelegate(json) {
            @Override
            public BigDecimal getDecimalValue() throws IOException {
                try {
                    BigDecimal value = super.getDecimalValue();
                    if (Math.abs((long) value.scale()) <= LARGEST_EXPONENT) {
                        return value;
                    }
                    throw new NumberFormatException();
                } catch (NumberFormatException e) {
                    throw new JsonParseException(this, "a number's exponent is beyond " + LARGEST_EXPONENT, e);
                }
            }
        });
    }

    private static InputStreamSource load(AbsoluteIri iri, URI root, String rootId) {
        String reference = iri.toString();
        // References are relative to the $id, which is often a web address that only names the schema's folder.
        String idFolder = rootId.substring(0, rootId.lastIndexOf('/') + 1);
        if (reference.startsWith("classpath:draft")) {
            reference = reference.replace("classpath:", "classpath:/");
        } else if (idFolder.contains("://") && reference.startsWith(idFolder)) {
            reference = reference.substring(idFolder.length());
        }
        byte[] bytes = LocalSchemas.read(LocalSchemas.resolve(root, reference));
        return () -> new ByteArrayInputStream(bytes);
    }
}
