;; Guards: the checks that stay on a procedure or on mutable data, and how they merge.
;;
;; A value carries a chain of guards, the newest first. Of several guards for one pure contract, the
;; oldest meets each of the supplier's values first and the newest each of the user's, so no guard
;; between them can ever fail. A chain therefore holds each such contract at most twice, and two
;; neighbours with the same code become one. A guard that is not pure hides all below it.

;; `key` identifies the contract if it is pure, and is false otherwise. `below` is the value under the guard. On a
;; procedure, `code` makes the function to call from the guard. On data, it monitors one element.
(struct guard (key code contract supplier user below))

(define (newest-guard target)
  (let ([top (cond [(procedure? target) (%wrapper-checks target)] [(proxy? target) (proxy-guard target)] [else #f])])
    (and (guard? top) top)))

(define (top-guard target)
  (let ([top (newest-guard target)])
    (and top (guard-key top) top)))

(define (attach key code made supplier user below)
  (let ([new (guard key code made supplier user below)])
    (if (procedure? below) (%wrap (%wrapped below) (code new) new) (proxy (bare below) new '() made below))))

;; A procedure of its own, which is not `equal?` to the one below.
(define (stand-in key code made supplier user below)
  (let* ([new (guard key code made supplier user below)]
         [checker (code new)])
    (%wrap checker checker new)))

(define (attached-contract value)
  (cond [(proxy? value) (proxy-contract value)]
        [(newest-guard value) => guard-contract]
        [else #f]))

(define (value-below value)
  (cond [(proxy? value) (proxy-below value)]
        [(newest-guard value) => guard-below]
        [else #f]))

(define (add-guard key code made supplier user target)
  (let ([top (and key (top-guard target))])
    (cond [(not top) (attach key code made supplier user target)]
          [(and (eq? (guard-code top) code) (eq? (guard-key top) key))
           (attach key code made (guard-supplier top) user (guard-below top))]
          [else (attach key code made supplier user (without-repeat key target))])))

;; Drops the newest guard for `key`, if there is an older one.
(define (without-repeat key target)
  (let ([top (top-guard target)])
    (cond [(not top) target]
          [(eq? (guard-key top) key) (if (guarded-by? key (guard-below top)) (guard-below top) target)]
          [else
           (let ([below (without-repeat key (guard-below top))])
             (if (eq? below (guard-below top))
                 target
                 (attach (guard-key top) (guard-code top) (guard-contract top)
                         (guard-supplier top) (guard-user top) below)))])))

(define (guarded-by? key target)
  (let ([top (top-guard target)])
    (and top (or (eq? (guard-key top) key) (guarded-by? key (guard-below top))))))

;; The mark of a wrapper's call of its procedure. It stands for the checks of the results, which are yet to be made.
(struct mark (site key supplier user))

(define (same-checks? pending new)
  (or (eq? pending new)
      (and (mark? pending)
           (eq? (mark-site pending) (mark-site new))
           (eq? (mark-key pending) (mark-key new))
           (same-party? (mark-supplier pending) (mark-supplier new))
           (same-party? (mark-user pending) (mark-user new)))))
