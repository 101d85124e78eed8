package dev.serai.channel;

import dev.serai.claim.Claim;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.ledger.DeadLetter;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Carries out what an operator asks of the channels. */
final class ChannelOperations implements Channels {
    private final Parts parts;
    private final ChannelDirectory channels;
    private final Pauses pauses;
    private final ChannelMoves moves;
    private final Sweeper sweeper;
    private final DeadLetterReplay replay;

    ChannelOperations(
            Parts parts,
            ChannelDirectory channels,
            Pauses pauses,
            ChannelMoves moves,
            Sweeper sweeper,
            DeadLetterReplay replay) {
        this.parts = parts;
        this.channels = channels;
        this.pauses = pauses;
        this.moves = moves;
        this.sweeper = sweeper;
        this.replay = replay;
    }

    @Override
    public Parts parts() {
        return parts;
    }

    @Override
    public List<ChannelStatus> status() {
        return channels.status();
    }

    @Override
    public List<String> unread(Collection<String> names) {
        channels.refreshReaders();
        return names.stream()
                .filter(name -> !channels.isRead(name))
                .distinct()
                .sorted()
                .toList();
    }

    @Override
    public List<String> warnings() {
        return sweeper.objection().stream().toList();
    }

    @Override
    public ChannelMoves moves() {
        return moves;
    }

    @Override
    public boolean pause(String name, boolean paused) {
        Optional<Channel> channel = channels.known(name);
        channel.ifPresent(known -> pauses.set(known, paused));
        return channel.isPresent();
    }

    @Override
    public CompletableFuture<Void> replay(DeadLetter letter, @Nullable Content edited) throws IOException {
        return replay.replay(letter, edited);
    }

    @Override
    public Content body(DeadLetter letter, Spool spool) throws IOException {
        Claim claim = letter.claim();
        return claim == null ? letter.body() : parts.payloads().get(claim.key(), spool);
    }
}
