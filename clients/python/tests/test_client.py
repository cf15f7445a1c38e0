"""The client against a scripted server. Whole runs are tested from the Java side."""
import json
import subprocess
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import grpc
import numpy as np
from google.protobuf.descriptor_pb2 import FileDescriptorProto, FileDescriptorSet

import quartet_client
from quartet_client import coupling_pb2 as pb


class ClientTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def serve(self, **handlers):
        server = grpc.server(ThreadPoolExecutor(2), [grpc.method_handlers_generic_handler("quartet.v1.Coupling", handlers)])
        port = server.add_insecure_port("127.0.0.1:0")
        server.start()
        self.addCleanup(server.stop, 0)
        (self.folder / "endpoint.json").write_text(json.dumps({"address": f"127.0.0.1:{port}", "token": "t"}))

    def test_a_rejoin_asks_for_the_checkpoint_and_hears_of_later_ones(self):
        def participate(incoming, context):
            step = 4 if next(incoming).join.from_checkpoint else 0
            yield pb.ToParticipant(mesh=pb.MeshPart(coordinates=[0, 0, 1, 0]))
            yield pb.ToParticipant(welcome=pb.Welcome(dimension=2, step=step, time=0.5))
            yield pb.ToParticipant(accept=pb.Accept(step=5))
            yield pb.ToParticipant(accept=pb.Accept(step=6, checkpoint=True))
            yield pb.ToParticipant(finish=pb.Finish(completed=True))

        self.serve(Participate=grpc.stream_stream_rpc_method_handler(
            participate, pb.FromParticipant.FromString, pb.ToParticipant.SerializeToString))
        saved = []
        me = quartet_client.join(self.folder, "me", on_checkpoint=saved.append, from_checkpoint=True)
        self.assertEqual((me.start_step, me.start_time, list(me), saved), (4, 0.5, [], [6]))

    def test_a_large_own_mesh_goes_in_parts_and_a_failure_says_why(self):
        heard = []

        def participate(incoming, context):
            for message in incoming:
                heard.append(message)
                if message.HasField("ready"):
                    yield pb.ToParticipant(welcome=pb.Welcome(dimension=2))
                    yield pb.ToParticipant(solve=pb.Solve(step=1, attempt=1))
                elif message.HasField("solved"):
                    yield pb.ToParticipant(finish=pb.Finish(reason="the disk is full"))

        self.serve(Participate=grpc.stream_stream_rpc_method_handler(
            participate, pb.FromParticipant.FromString, pb.ToParticipant.SerializeToString))
        points = np.random.default_rng(1).random((200_000, 2))
        with self.assertRaisesRegex(quartet_client.CouplingError, "the disk is full"):
            for step in quartet_client.join(self.folder, "me", points, {3: [[0, 1], [1, 2]]}):
                self.assertRaises(ValueError, step.provide, "velocity", points.T)
                step.provide("velocity", 2 * step.points)
                step.limit_next(0.5)
        self.assertLess(max(message.ByteSize() for message in heard), 1 << 20)
        np.testing.assert_array_equal(np.concatenate([m.field.values for m in heard]), 2 * points.ravel())
        self.assertEqual(heard[-1].solved.max_step, 0.5)

    def test_watching(self):
        self.serve(Watch=grpc.unary_stream_rpc_method_handler(
            lambda request, context: iter([pb.RunState(steps=1), pb.RunState(steps=2)]),
            pb.WatchRequest.FromString, pb.RunState.SerializeToString))
        self.assertEqual([state.steps for state in quartet_client.watch(self.folder)], [1, 2])

    def test_no_run_is_an_error_in_time(self):
        self.assertRaises(quartet_client.CouplingError, quartet_client.join, self.folder, "me", timeout=0.1)

    def test_the_generated_code_matches_the_protocol(self):
        source = Path(__file__).parents[3] / "protocol/src/main/protobuf/quartet/v1"
        subprocess.run(["protoc", f"-I{source}", f"-o{self.folder / 'set'}", "coupling.proto"], check=True)
        fresh = FileDescriptorSet.FromString((self.folder / "set").read_bytes()).file[0]
        kept = FileDescriptorProto.FromString(pb.DESCRIPTOR.serialized_pb)

        def outline(file):
            return [(m.name, f.name, f.number, f.type) for m in file.message_type for f in m.field]

        self.assertEqual(outline(kept), outline(fresh))
