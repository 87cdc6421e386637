(define-fun-rec span ((lo Int) (hi Int)) Int (ite (<= hi lo) 0 (+ 1 (span (+ lo 1) hi))))
(assert (not (forall ((lo Int) (hi Int)) (=> (<= lo hi) (= (span lo hi) (- hi lo))))))
(check-sat)
