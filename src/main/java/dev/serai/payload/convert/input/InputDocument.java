package dev.serai.payload.convert.input;

import dev.serai.content.Content;
import dev.serai.payload.MediaType;

/** A document, with the Content-Type that it came with, if any. */
public record InputDocument(Content content, MediaType mediaType) {
    public InputDocument(Content content) {
        this(content, MediaType.NONE);
    }
}
