// mitata is installed with the peers, so only this folder can import it by name.
export { do_not_optimize, measure } from 'mitata';
