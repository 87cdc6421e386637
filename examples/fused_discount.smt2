; One pass over the prices gives the same bill as taking 5 off each and then adding them up.
(set-logic UFDTLIA)
(declare-datatypes ((Prices 0)) (((done) (item (price Int) (others Prices)))))

(define-fun-rec discounted ((ps Prices)) Prices
  (match ps ((done done) ((item p rest) (item (- p 5) (discounted rest))))))

(define-fun-rec bill ((ps Prices)) Int
  (match ps ((done 0) ((item p rest) (+ p (bill rest))))))

(define-fun-rec discounted-bill ((ps Prices)) Int
  (match ps ((done 0) ((item p rest) (- (+ p (discounted-bill rest)) 5)))))

(assert (not (forall ((ps Prices)) (= (discounted-bill ps) (bill (discounted ps))))))
(check-sat)
