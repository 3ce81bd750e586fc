"""Writes this folder's files with NumPy, SciPy and Octave. The tests only read them."""
import subprocess

import numpy as np
import scipy.io
import scipy.sparse as sp

W = np.array([[0, 1, 0], [0, 0, 2], [3, 0, 0]])
for name, dtype in dict(i8='<i8', u1='u1', f2='<f2', f4_big='>f4', i2_big='>i2', long='longdouble').items():
    np.save(f'{name}.npy', W.astype(dtype))
np.save('fortran.npy', np.asfortranarray(W, dtype=float))
np.save('bool.npy', W > 0)
np.save('complex.npy', W * 1j)
np.save('pickled.npy', sp.csr_matrix(W))
np.save('cube.npy', np.stack([W, W]))
np.save('edges.npy', [[2, 1, 1], [3, 2, 2], [1, 3, 3], [4, 1, 0.5]])
with open('version3.npy', 'wb') as file:
    np.lib.format.write_array(file, W, version=(3, 0))

for layout in ['csr', 'csc', 'coo', 'dia']:
    sp.save_npz(f'{layout}.npz', sp.csr_matrix(W).asformat(layout))
sp.save_npz('bsr.npz', sp.bsr_matrix(W, blocksize=(3, 1)), compressed=False)
sp.save_npz('huge.npz', sp.coo_matrix(([5.0], ([999_999], [0])), shape=(1_000_000, 1_000_000)))
np.savez('several.npz', W=W, d=[12, 8, 10], names=['a', 'b', 'c'])

scipy.io.savemat('scipy.mat', {'W': W.astype('int16')})
scipy.io.savemat('version4.mat', {'W': W}, format='4')
subprocess.run(['octave', '--eval', '''
    W = [0 1 0; 0 0 2; 3 0 0]; S = sparse(W); d = single([12 8 10]); note = 'text'; C = {W}; Z = W * i;
    Problem.name = 'ring'; Problem.aux.k = 2; Problem.A = S; Problem.id = 7;
    save -v6 v6.mat W S d note C Z Problem
    save -v7 v7.mat W S d note C Z Problem
    save -v7 struct.mat Problem
    save_header_format_string('# Created by Octave');
    save -text text.mat S
'''], check=True)
scipy.io.savemat('logical.mat', {'L': sp.csc_matrix(W > 0)}, do_compression=True)
