! The twin of quotients.pli.
program quotients
  implicit none
  real(8) :: weight(2000), scale(2000), level(2000)
  integer :: i, round
  do i = 1, 2000
    weight(i) = i
    scale(i) = i + 1
  end do
  level = 1
  do round = 1, 70000
    do i = 1, 2000
      level(i) = sqrt(weight(i) * level(i)) / scale(i) + 1
    end do
  end do
  print '(f12.3)', sum(level)
end program
