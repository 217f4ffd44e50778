#lang racket
;; A guess about numbers may turn out wrong at any point: in a loop, in a loop within it, between two
;; calls, or with floats and pairs live. The call then goes on as if nothing had been guessed.
;; expect: output
;; env: SCVC_GC_STRESS=1
;;> (42 5.000000000000002e-121 (6 30 30 42))
;;> (37.0 5.000000000000002e-121 (6 25.0 25.0 37.0))
;;> (98/3 5.000000000000002e-121 (6 62/3 62/3 98/3))
;;> (2305843009213693982 5.000000000000002e-121 (6 2305843009213693970 2305843009213693970 2305843009213693982))
;;> (200000000000000000032 5.000000000000002e-121 (6 200000000000000000020 200000000000000000020 200000000000000000032))
;;> (34+4i 5.000000000000002e-121 (6 22+4i 22+4i 34+4i))
;;> (120 121645100408832000 2432902008176640000 15511210043330985984000000 24.0)
;;> (5.0 5.0 0.0+1.0i 1e+100)
;;> ((2 1) (1152921504606846977 1152921504606846976 1152921504606846975 1152921504606846974) (-1152921504606846975 -1152921504606846976 -1152921504606846977 -1152921504606846978))
;;> refused

(define (total rows)
  (let outer ([rows rows] [sum 0] [scale 0.5] [seen '()])
    (if (null? rows)
        (list sum scale (reverse seen))
        (let inner ([items (car rows)] [sum sum])
          (if (null? items)
              (outer (cdr rows) sum (* scale 1e-30) (cons sum seen))
              (inner (cdr items) (+ sum (* 2 (car items)))))))))

(for ([odd (in-list '(5 2.5 1/3 1152921504606846975 100000000000000000000 1+2i))])
  (displayln (total (list '(1 2) (list 3 odd 4) '() '(6)))))

(define (factorial n) (if (< n 2) 1 (* n (factorial (- n 1)))))
(displayln (map factorial '(5 19 20 25 4.0)))

(define (norm numbers)
  (let next ([index 0] [sum 0.0])
    (if (= index (vector-length numbers))
        (sqrt (- sum 1.0))
        (next (+ index 1) (+ sum (* (vector-ref numbers index) (vector-ref numbers index)))))))

(displayln (map norm (list (vector 1.0 3.0 4.0) (vector 1.0 3 0 4.0) (vector 1e-200 0.0) (vector 1e100 1/2))))

(define (count-up from steps)
  (let next ([n from] [steps steps] [log '()])
    (if (= steps 0) log (next (+ n 1) (- steps 1) (cons n log)))))

(displayln (map count-up '(1 1152921504606846974 -1152921504606846978) '(2 4 4)))
(displayln (with-handlers ([exn:fail:contract? (lambda (_) 'refused)]) (total '((1 2) (3 four)))))
