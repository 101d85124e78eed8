package dev.serai.channel;

class EmbeddedBacklogIT extends BacklogContract {}
