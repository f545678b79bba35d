// Two devices edit a note while apart, then exchange what the other lacks.
import { LWW, Replica, Text } from 'deep/crdt';
import { equal, model } from 'deep/macro';

interface Note {
  /** The last write wins whole, so a time never ends up with another write's place. */
  meeting: LWW<{ time: string; place: string }>;
  body: Text;
}

const initial: Note = { meeting: new LWW({ time: '09:00', place: 'Office' }), body: new Text('Agenda') };

// The clocks are fixed to make the outcome repeatable: the phone writes later.
const laptop = new Replica(initial, 'laptop', { model: model<Note>(), now: () => 1000 });
const phone = new Replica(initial, 'phone', { model: model<Note>(), now: () => 2000 });

function show({ nodeId, value }: Replica<Note>): void {
  const { time, place } = value.meeting.value;
  console.log(`${nodeId}: ${time} at ${place}, "${value.body}"`);
}

laptop.edit((note) => {
  note.meeting.set({ time: '10:00', place: 'Office' });
  note.body.insert(0, 'Draft ');
});
phone.edit((note) => {
  note.meeting.set({ time: '12:30', place: 'Cafe' });
  note.body.insert(note.body.length, ': budget');
});
[laptop, phone].forEach(show);

laptop.applyDelta(phone.deltaSince(laptop.version()));
phone.applyDelta(laptop.deltaSince(phone.version()));
[laptop, phone].forEach(show);
console.log('converged:', equal(laptop.value, phone.value));
