package dev.quartet.coordinator.internal.actor;

import akka.actor.ExtendedActorSystem;
import akka.actor.typed.ActorRefResolver;
import akka.actor.typed.javadsl.Adapter;
import akka.serialization.SerializerWithStringManifest;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.quartet.protocol.internal.wire.Wire;
import java.io.NotSerializableException;

/**
 * Writes each {@link RemoteMessage} as a message of cluster.proto. quartet-cluster.conf binds it.
 */
public final class RemoteMessageSerializer extends SerializerWithStringManifest {
  /** Any number that Akka's own serializers do not have. */
  private static final int IDENTIFIER = 0x51525454;

  private final ExtendedActorSystem system;

  public RemoteMessageSerializer(ExtendedActorSystem system) {
    this.system = system;
  }

  @Override
  public int identifier() {
    return IDENTIFIER;
  }

  @Override
  public String manifest(Object message) {
    return "Control";
  }

  @Override
  public byte[] toBinary(Object message) {
    Wire.Control.Builder control = Wire.Control.newBuilder();
    if (message instanceof NodeGuardian.OpenChannel open) {
      control
          .getOpenBuilder()
          .setIncarnation(open.incarnation())
          .setProducer(resolver().toSerializationFormat(open.runEnd().producer()))
          .setConsumer(resolver().toSerializationFormat(open.runEnd().consumer()));
    } else if (message instanceof NodeGuardian.Dismiss dismiss) {
      control.setDismiss(dismiss.incarnation());
    } else if (message instanceof NodeRegistry.Leaving leaving) {
      control.setLeaving(leaving.incarnation());
    } else {
      throw new IllegalArgumentException("cluster.proto has no message for " + message.getClass());
    }
    return control.build().toByteArray();
  }

  @Override
  public Object fromBinary(byte[] bytes, String manifest) throws NotSerializableException {
    try {
      Wire.Control control = Wire.Control.parseFrom(bytes);
      return switch (control.getKindCase()) {
        case OPEN ->
            new NodeGuardian.OpenChannel(
                control.getOpen().getIncarnation(),
                new ChannelActor.End(
                    resolver().resolveActorRef(control.getOpen().getProducer()),
                    resolver().resolveActorRef(control.getOpen().getConsumer())));
        case DISMISS -> new NodeGuardian.Dismiss(control.getDismiss());
        case LEAVING -> new NodeRegistry.Leaving(control.getLeaving());
        case KIND_NOT_SET -> throw new NotSerializableException("a message of another release");
      };
    } catch (InvalidProtocolBufferException damaged) {
      throw new NotSerializableException(damaged.toString());
    }
  }

  private ActorRefResolver resolver() {
    return ActorRefResolver.get(Adapter.toTyped(system));
  }
}
